// A square membrane: its sag under an even load, −∇²u = 1, and its lowest modes. The matrices stay bands throughout.
import { add, BandMatrix, eigh, kron, multiply, solve } from 'lapack-native';

const n = 49;
const [ones, off] = [new Float64Array(n).fill(1), new Float64Array(n - 1).fill(-1)];
const T = multiply((n + 1) ** 2, BandMatrix.fromDiagonals({ [-1]: off, 0: multiply(2, ones), 1: off }));
const I = BandMatrix.fromDiagonals({ 0: ones });
const laplacian = add(kron(I, T), kron(T, I));

const { x: u, digits } = solve(laplacian, new Float64Array(n * n).fill(1));
const { values, vectors } = eigh(laplacian, { range: { indices: [0, 4] } });
console.log(`The centre sags by ${u[(n * n - 1) / 2]}, and rounding leaves ${digits} digits.`);
console.log(`The ${vectors.cols} lowest modes, over π²:`, multiply(values, Math.PI ** -2));
