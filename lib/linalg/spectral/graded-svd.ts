// The SVD of a matrix with badly scaled rows or columns, whose small singular values a bidiagonal form loses.
import type { DType, FloatArray } from '../../arrays.js';
import type { Steps } from '../../call/steps.js';
import { adjointOfRows } from '../../matrix/blocks.js';
import { type Dense, dense, unfilled } from '../../matrix/dense.js';
import { widthOf } from '../../matrix/dtype.js';
import { family } from '../../routines/family.js';
import { assertJacobiConverged, doubleOf, inType, roundedTo } from './grading.js';

const gejsv = family('gejsv');

/** Which singular vectors are wanted. */
export type Vectors = 'thin' | 'full' | 'none';

/** A = `u`·diag(`s`)·`vt`. Without vectors, `u` and `vt` are empty. */
export interface SingularFactors {
  u: Dense;
  s: FloatArray;
  vt: Dense;
}

/** The rows by descending binary exponent of their largest entries. gejsv can sort them too, but takes m² steps. */
function rowsBySize({ rows, dtype, data }: Dense): Int32Array {
  const width = widthOf(dtype);
  const sizes = new Float64Array(rows);
  for (let k = 0; k < data.length; ) {
    for (let i = 0; i < rows; i++)
      for (let part = 0; part < width; part++) sizes[i] = Math.max(sizes[i], Math.abs(data[k++]));
  }
  // The rank of a row stands above its index in one number, and numbers sort fast.
  const keys = sizes.map((size, i) => (1024 - Math.max(-1075, Math.floor(Math.log2(size)))) * rows + i).sort();
  return new Int32Array(keys.map((key) => key % rows));
}

/** The matrix in `dtype` whose row i is row `order[i]` of A. */
function permuted(a: Dense, order: Int32Array, dtype: DType): Dense {
  const width = widthOf(dtype);
  const result = unfilled(dtype, a.rows, a.cols);
  const [from, to] = [a.data, result.data];
  for (let top = 0, k = 0; k < to.length; top = k) {
    for (let i = 0; i < a.rows; i++)
      for (let part = 0; part < width; part++) to[k++] = from[top + order[i] * width + part];
  }
  return result;
}

/** By Jacobi's method after a QR factorization with both rows and columns pivoted (Drmač and Veselić). */
export function* gradedFactors(a: Dense, vectors: Vectors): Steps<SingularFactors> {
  const wide = a.rows < a.cols;
  const given = wide ? adjointOfRows(a, 0) : a;
  const order = rowsBySize(given);
  const tall = permuted(given, order, doubleOf(a.dtype));
  const { rows: m, cols: n, dtype } = tall;
  const jobu = ({ thin: 'U', full: 'F', none: 'N' } as const)[vectors];
  const u = dense(dtype, m, { thin: n, full: m, none: 0 }[vectors]);
  const v = dense(dtype, n, vectors === 'none' ? 0 : n);
  const jobs = { joba: 'C', jobu, jobv: vectors === 'none' ? 'N' : 'V', jobr: 'N', jobt: 'N', jobp: 'N' } as const;
  const { sva, stat, info } = yield* gejsv(dtype, { ...jobs, m, n, a: tall.data, u: u.data, v: v.data });
  assertJacobiConverged(info, 'svd');
  const s = sva.map((value) => value * (stat[0] / stat[1]));
  const places = new Int32Array(m);
  for (let i = 0; i < m; i++) places[order[i]] = i;
  const factors = [permuted(u, places, a.dtype), inType(v, a.dtype)];
  const [left, right] = wide ? factors.reverse() : factors;
  return { u: left, s: roundedTo(a.dtype, s), vt: adjointOfRows(right, 0) };
}
