// A Gaussian process learns sin x from 40 noisy samples, and says how sure it is between them and beyond.
import { add, cholesky, dot, Matrix, matmul, multiply, subtract, sum } from 'lapack-native';
import { normal, uniform } from './random.js';

const x = Array.from({ length: 40 }, () => 6 * uniform());
const y = x.map((t) => Math.sin(t) + 0.1 * normal());
const targets = [1, 3, 5, 9];
const kernel = (a = x, b = x) => Matrix.fromFunction(a.length, b.length, (i, j) => Math.exp(-((a[i] - b[j]) ** 2) / 2));

const factors = cholesky(add(kernel(x, x), multiply(0.01, Matrix.identity(x.length))));
const [weights, cross] = [factors.solve(y).x, kernel(x, targets)];
const prediction = matmul(cross.T, weights);
const variance = subtract(1, sum(multiply(cross, factors.solve(cross).x), { axis: 0 }));
const logLikelihood = -(dot(y, weights) + factors.slogdet().logAbs + x.length * Math.log(2 * Math.PI)) / 2;
console.log('At', targets, 'it predicts', prediction, '±', variance.map(Math.sqrt), { logLikelihood });
