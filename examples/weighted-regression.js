// Fits the parabola 1 + 2t − 0.5t² to readings whose noise grows with t, so that the late ones count less.
import { add, divide, lstsq, Matrix, matmul, multiply } from 'lapack-native';
import { normal } from './random.js';

const t = Array.from({ length: 200 }, (_, i) => i / 20);
const sigma = add(0.1, multiply(0.2, t));
const design = Matrix.vandermonde(t, 3);
const y = add(matmul(design, [1, 2, -0.5]), multiply(sigma, t.map(normal)));

const { x, standardErrors, digits } = lstsq(design, y, {
  weights: divide(1, multiply(sigma, sigma)),
  covariance: true,
});
console.log('Coefficients:', x, '±', standardErrors, `(rounding leaves ${digits} digits)`);
