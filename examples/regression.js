// Fits the last column of a CSV file to the others by least squares, with standard errors.
//
//   node examples/regression.js [data.csv]
import { fileURLToPath } from 'node:url';
import { inv, lstsq, Matrix, norm, qr } from 'lapack-native';
import { readTable } from 'lapack-native/io';

const { matrix, columnNames } = await readTable(
  process.argv[2] ?? fileURLToPath(new URL('heating.csv', import.meta.url)),
);
const rows = Matrix.from(matrix, { dtype: 'float64' }).toArray();
const design = rows.map((row) => [1, ...row.slice(0, -1)]);
const y = rows.map((row) => row[row.length - 1]);

const { x, rank, residualNorm, digits } = lstsq(design, y);
if (rank < x.length) throw new Error('Some columns depend on the others, so the coefficients are not determined.');

// With X = Q·R, the covariance of the coefficients is σ²·R⁻¹·R⁻ᵀ.
const sigma = residualNorm / Math.sqrt(y.length - rank);
const spread = inv(qr(design).r).toArray();

for (const [j, coefficient] of x.entries()) {
  const name = j === 0 ? 'intercept' : (columnNames?.[j - 1] ?? `column ${j}`);
  console.log(`${name.padEnd(20)}${coefficient.toFixed(3).padStart(10)} ± ${(sigma * norm(spread[j])).toFixed(3)}`);
}
console.log(`The residuals' standard deviation is ${sigma.toFixed(2)}. Rounding leaves ${digits} digits of the fit.`);
