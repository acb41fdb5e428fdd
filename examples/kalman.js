// A Kalman filter finds the position and the speed of a cart from noisy readings of its position alone.
import { add, Matrix, matmul, multiDot, solve, subtract } from 'lapack-native';
import { normal } from './random.js';

const readings = Array.from({ length: 100 }, (_, t) => 0.5 * (t + 1) + 2 * normal());
const F = Matrix.toeplitz([1, 0], [1, 1]); // in each step the position grows by the speed
const H = Matrix.from([[1, 0]]);
const [Q, R] = [Matrix.diagonal([1e-4, 1e-4]), [[4]]];

let [x, P] = [new Float64Array(2), Matrix.diagonal([100, 100])];
for (const z of readings) {
  [x, P] = [matmul(F, x), add(multiDot(F, P, F.T), Q)];
  const K = solve(add(multiDot(H, P, H.T), R), matmul(H, P)).x.T;
  [x, P] = [add(x, matmul(K, subtract(z, matmul(H, x)))), subtract(P, multiDot(K, H, P))];
}
console.log('Position and speed:', x, '±', P.diagonal().map(Math.sqrt));
