// The sag of a simply supported beam under its own weight, EI·w'''' = q, by finite differences.
// The matrix has five diagonals, and its condition number grows as n⁴: a finer grid makes a plain solution worse.
import { BandMatrix, solve } from 'lapack-native';

const [LENGTH, EI, Q] = [8, 1.75e7, 4.2e3]; // m, N·m², N/m
const exact = (5 * Q * LENGTH ** 4) / (384 * EI);

/** @param {number} intervals */
function beam(intervals) {
  const n = intervals - 1;
  const diagonal = (/** @type {number} */ k, /** @type {number} */ value) => new Float64Array(n - k).fill(value);
  const main = diagonal(0, 6);
  // The ends carry no bending moment.
  main[0] = main[n - 1] = 5;
  const [near, far] = [diagonal(1, -4), diagonal(2, 1)];
  const a = BandMatrix.fromDiagonals({ [-2]: far, [-1]: near, 0: main, 1: near, 2: far });
  return { a, b: diagonal(0, (Q / EI) * (LENGTH / intervals) ** 4) };
}

console.log(`By beam theory the middle sags by ${(1e3 * exact).toFixed(6)} mm. The relative errors are:`);
console.log('intervals    fast  default  digits');
for (const intervals of [4, 40, 400, 4000]) {
  const { a, b } = beam(intervals);
  const [fast, refined] = [solve(a, b, { accuracy: 'fast' }), solve(a, b)];
  const errors = [fast, refined].map(({ x }) => Math.abs(x[intervals / 2 - 1] / exact - 1).toExponential(0));
  console.log([intervals, ...errors, refined.digits].map((cell) => String(cell).padStart(8)).join(' '));
}
