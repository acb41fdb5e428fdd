// Between the library's matrices and the plain ones that judge them.
import { ComplexVector, Matrix } from 'lapack-native';
import { Dense, randomMatrices, type Scalar } from '../support/dense.js';
import type { Precision } from '../support/precisions.js';

/** `a` as a Matrix of p's type. */
export function given(p: Precision, a: Dense): Matrix {
  const matrix = Matrix.zeros(a.rows, a.cols, { dtype: p.dtype });
  a.entries.forEach((z, k) => void matrix.set(k % a.rows, Math.floor(k / a.rows), z));
  return matrix;
}

export const plain = (a: Matrix): Dense => new Dense(a.rows, a.cols, (i, j) => a.get(i, j) as Scalar);

/** A power of two whose square overflows in p. */
export const huge = (p: Precision): number => 2 ** (p.single ? 100 : 1000);

/** Matrices of every kind that a function must handle, each with its rank. */
export function specimens(p: Precision): { name: string; a: Dense; rank: number }[] {
  const { general } = randomMatrices(p, 5);
  const integers = (m: number, n: number): Dense =>
    general(m, n).map(({ re, im }) => ({ re: Math.round(9 * re), im: Math.round(9 * im) }));
  return [
    { name: '0×0', a: general(0), rank: 0 },
    { name: '0×3', a: general(0, 3), rank: 0 },
    { name: '3×0', a: general(3, 0), rank: 0 },
    { name: '1×1', a: general(1), rank: 1 },
    { name: '2×2', a: general(2), rank: 2 },
    { name: 'square', a: general(9), rank: 9 },
    { name: 'tall', a: general(8, 3), rank: 3 },
    { name: 'wide', a: general(3, 8), rank: 3 },
    { name: 'zero', a: general(3).scale(0), rank: 0 },
    { name: 'rank-deficient', a: integers(6, 2).times(integers(2, 6)), rank: 2 },
    { name: 'huge', a: general(5).scale(huge(p)), rank: 5 },
    { name: 'tiny', a: general(5).scale(1 / huge(p)), rank: 5 },
  ];
}

export const squares = (p: Precision) => specimens(p).filter(({ a }) => a.rows === a.cols);

/** One column as a vector of p's type. */
export function givenVector(p: Precision, b: Dense): ComplexVector | Float32Array | Float64Array {
  const { data } = given(p, b);
  return p.complex ? ComplexVector.wrap(data) : data;
}
