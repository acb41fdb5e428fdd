// Principal components: ten noisy measurements of each sample come from only two hidden causes.
import { add, divide, Matrix, matmul, mean, multiply, subtract, sum, svd } from 'lapack-native';
import { normal } from './random.js';

const signal = matmul(Matrix.fromFunction(500, 2, normal), Matrix.fromFunction(2, 10, normal));
const data = add(signal, multiply(0.1, Matrix.fromFunction(500, 10, normal)));

const centred = subtract(data, mean(data, { axis: 0 }));
const { s, vt } = svd(centred);
const variances = divide(multiply(s, s), data.rows - 1);
const scores = matmul(centred, vt.slice([0, 2]).T);
console.log('Share of the variance:', divide(variances, sum(variances)).slice(0, 3));
console.log('The first sample, in two numbers:', scores.row(0));
