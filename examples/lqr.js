// A linear-quadratic regulator balances a pole on a cart. The state is the position, the angle, and their rates.
import { eig, expm, Matrix, matmul, multiply, solve, solveRiccati, subtract } from 'lapack-native';

const A = [
  [0, 0, 1, 0],
  [0, 0, 0, 1],
  [0, -1, 0, 0],
  [0, 22, 0, 0],
];
const B = Matrix.from([[0], [0], [1], [-2]]);
const [Q, R] = [Matrix.diagonal([1, 10, 1, 1]), [[0.1]]];

const X = solveRiccati(A, B, Q, R);
const K = solve(R, matmul(B.T, X)).x;
const closedLoop = subtract(A, matmul(B, K));
console.log('Gain:', K.row(0), 'Poles:', eig(closedLoop).values);
console.log('Five seconds after a tilt of 0.2:', matmul(expm(multiply(5, closedLoop)), [0, 0.2, 0, 0]));
