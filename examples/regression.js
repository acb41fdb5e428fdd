// Fits the last column of a CSV file to the others by least squares, with standard errors.
//
//   node examples/regression.js [data.csv]
import { lstsq, Matrix } from 'lapack-native';
import { readTable } from 'lapack-native/io';

const file = process.argv[2] ?? new URL('heating.csv', import.meta.url);
const { matrix, columnNames } = await readTable(file, { dtype: 'float64' });
const design = Matrix.fromFunction(matrix.rows, matrix.cols, (i, j) => (j === 0 ? 1 : matrix.get(i, j - 1)));
const y = matrix.column(matrix.cols - 1);

const { x, standardErrors, residualNorm, digits } = lstsq(design, y, { covariance: true });
if (!standardErrors) throw new Error('There are too few rows, or some columns depend on the others.');
const sigma = residualNorm / Math.sqrt(y.length - x.length);

for (const [j, coefficient] of x.entries()) {
  const name = j === 0 ? 'intercept' : (columnNames?.[j - 1] ?? `column ${j}`);
  console.log(`${name.padEnd(20)}${coefficient.toFixed(3).padStart(10)} ± ${standardErrors[j].toFixed(3)}`);
}
console.log(`The residuals' standard deviation is ${sigma.toFixed(2)}. Rounding leaves ${digits} digits of the fit.`);
