// One matrix in other storage, and larger matrices whose systems have the same solution.
import { BandMatrix, Matrix } from 'lapack-native';
import type { FloatArray } from '../../../lib/arrays.js';
import { createData, widthOf } from '../../../lib/matrix/dtype.js';

/** The elements of `a` at the places that `from` names, with zero for a negative one. */
export function gather(a: Pick<Matrix, 'data' | 'dtype'>, length: number, from: (k: number) => number): FloatArray {
  const width = widthOf(a.dtype);
  const data = createData(a.dtype, length);
  for (let k = 0; k < length; k++) {
    const source = from(k);
    for (let part = 0; source >= 0 && part < width; part++) data[width * k + part] = a.data[width * source + part];
  }
  return data;
}

/** The matrix whose entry (i, j) is the element `from(i, j)` of `a`. */
export function rearranged(a: Matrix, rows: number, cols: number, from: (i: number, j: number) => number): Matrix {
  const data = gather(a, rows * cols, (k) => from(k % rows, Math.floor(k / rows)));
  return Matrix.wrap(data, rows, cols, { dtype: a.dtype });
}

export function byRows(a: Matrix): Matrix {
  const { data } = rearranged(a, a.cols, a.rows, (j, i) => i + j * a.rows);
  return Matrix.wrap(data, a.rows, a.cols, { dtype: a.dtype, layout: 'row' });
}

export function adjointOf(a: Matrix): Matrix {
  const adjoint = rearranged(a, a.cols, a.rows, (j, i) => i + j * a.rows);
  for (let k = 1; widthOf(a.dtype) === 2 && k < adjoint.data.length; k += 2) adjoint.data[k] *= -1;
  return adjoint;
}

export function bandwidthsOf({ data, rows, dtype }: Matrix): { kl: number; ku: number } {
  let [kl, ku] = [0, 0];
  for (let k = 0; k < data.length; k++) {
    if (data[k] === 0) continue;
    const element = Math.floor(k / widthOf(dtype));
    const below = (element % rows) - Math.floor(element / rows);
    [kl, ku] = [Math.max(kl, below), Math.max(ku, -below)];
  }
  return { kl, ku };
}

/** So many copies of `a` down the diagonal of a band matrix. */
export function bandOf(a: Matrix, copies = 1): BandMatrix {
  const { kl, ku } = bandwidthsOf(a);
  const [n, height] = [a.rows, kl + ku + 1];
  const data = gather(a, height * n * copies, (k) => {
    const j = Math.floor(k / height) % n;
    const i = (k % height) - ku + j;
    return i >= 0 && i < n ? i + j * n : -1;
  });
  return BandMatrix.wrap(data, { rows: n * copies, cols: n * copies, kl, ku }, { dtype: a.dtype });
}

/** The Kronecker product of `a` with an identity, whose copies of `a` are interleaved. */
export function interleaved(a: Matrix, copies: number): Matrix {
  const [n, width] = [a.rows * copies, widthOf(a.dtype)];
  const result = Matrix.zeros(n, n, { dtype: a.dtype });
  a.data.forEach((value, k) => {
    const element = Math.floor(k / width);
    const first = copies * ((element % a.rows) + Math.floor(element / a.rows) * n);
    for (let copy = 0; copy < copies; copy++) result.data[width * (first + copy * (n + 1)) + (k % width)] = value;
  });
  return result;
}
