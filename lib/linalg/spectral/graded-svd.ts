// The SVD of a matrix with badly scaled rows or columns, whose small singular values a bidiagonal form loses.
import type { FloatArray } from '../../arrays.js';
import type { Steps } from '../../call/steps.js';
import { adjointOfRows } from '../../matrix/blocks.js';
import { copyOf, type Dense, dense } from '../../matrix/dense.js';
import { family } from '../../routines/family.js';
import { assertConverged } from './convergence.js';
import { doubleOf, inType, roundedTo } from './grading.js';

const gejsv = family('gejsv');

/** Which singular vectors are wanted. */
export type Vectors = 'thin' | 'full' | 'none';

/** A = `u`·diag(`s`)·`vt`. Without vectors, `u` and `vt` are empty. */
export interface SingularFactors {
  u: Dense;
  s: FloatArray;
  vt: Dense;
}

/** By Jacobi's method after a QR factorization with both rows and columns pivoted (Drmač and Veselić). */
export function* gradedFactors(a: Dense, vectors: Vectors): Steps<SingularFactors> {
  const wide = a.rows < a.cols;
  const tall = copyOf(wide ? adjointOfRows(a, 0) : a, doubleOf(a.dtype));
  const { rows: m, cols: n, dtype } = tall;
  const jobu = ({ thin: 'U', full: 'F', none: 'N' } as const)[vectors];
  const u = dense(dtype, m, { thin: n, full: m, none: 0 }[vectors]);
  const v = dense(dtype, n, vectors === 'none' ? 0 : n);
  const jobs = { joba: 'F', jobu, jobv: vectors === 'none' ? 'N' : 'V', jobr: 'N', jobt: 'N', jobp: 'N' } as const;
  const { sva, stat, info } = yield* gejsv(dtype, { ...jobs, m, n, a: tall.data, u: u.data, v: v.data });
  assertConverged(info, 'gejsv');
  const s = sva.map((value) => value * (stat[0] / stat[1]));
  const [left, right] = (wide ? [v, u] : [u, v]).map((factor) => inType(factor, a.dtype));
  return { u: left, s: roundedTo(a.dtype, s), vt: adjointOfRows(right, 0) };
}
