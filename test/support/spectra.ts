// What the tests of symmetric eigenproblems and singular values share.
import { expect } from 'vitest';
import type { FloatArray } from '../../lib/arrays.js';
import { Dense, diag, expectClose, expectUnitary, multiply } from './dense.js';
import type { Precision } from './precisions.js';

type Values = ArrayLike<number>;

/** The m×n matrix with d on its diagonal and e above it ('U') or below it ('L'). */
export const bidiagonal = (d: Values, e: Values, uplo: string, m = d.length, n = m): Dense =>
  new Dense(m, n, (i, j) => {
    if (i === j) return d[i];
    return j - i === (uplo === 'U' ? 1 : -1) && Math.min(i, j) < d.length - 1 ? e[Math.min(i, j)] : 0;
  });

export const tridiagonal = (d: Values, e: Values): Dense =>
  bidiagonal(d, e, 'U')
    .plus(bidiagonal(d, e, 'L'))
    .minus(diag(d));

/** The Hermitian matrix of which `triangle` is one half. */
export const mirror = (triangle: Dense): Dense => triangle.plus(triangle.H).minus(diag(triangle.diagonal()));

/** Expects A·Z = Z·diag(w) with orthonormal Z. */
export function expectEigenpairs(p: Precision, a: Dense, w: Values, z: Dense): void {
  expectClose(p, a.times(z), z.times(diag(w)), a.norm());
  expectUnitary(p, z);
}

/** Expects Uᴴ·A = diag(s)·Vᴴ and A·V = U·diag(s) with orthonormal U and V, which may be full, thin or a selection. */
export function expectSingularTriplets(p: Precision, a: Dense, u: Dense, s: Values, vt: Dense): void {
  const sigma = diag(s, u.cols, vt.rows);
  expectClose(p, multiply(u.H, a), multiply(sigma, vt), a.norm());
  expectClose(p, multiply(a, vt.H), multiply(u, sigma), a.norm());
  expectUnitary(p, u);
  expectUnitary(p, vt);
}

export function expectSorted(values: FloatArray, order: 'ascending' | 'descending'): void {
  const ascending = values.slice().sort();
  expect(values).toEqual(order === 'ascending' ? ascending : ascending.reverse());
}

/** Each way to choose from a sorted spectrum of at least five values, with the values that it chooses. */
export function selections(all: FloatArray): [Record<string, unknown>, FloatArray][] {
  const [vl, vu] = [(all[0] + all[1]) / 2, (all[3] + all[4]) / 2].sort((x, y) => x - y);
  return [
    [{ range: 'A' }, all],
    [{ range: 'I', il: 3, iu: 4 }, all.subarray(2, 4)],
    [{ range: 'V', vl, vu }, all.subarray(1, 4)],
  ];
}
