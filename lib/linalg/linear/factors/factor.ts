// A factorization as LAPACK leaves it, on a private copy of the matrix.
import type { Steps } from '../../../call/steps.js';
import type { Dense } from '../../../matrix/dense.js';
import { isSingle, widthOf } from '../../../matrix/dtype.js';
import { family } from '../../../routines/family.js';
import { reflect, triangles } from '../least-squares/full-rank.js';

const geqp3 = family('geqp3');
const getrf = family('getrf');
const getrf2 = family('getrf2');
const hetrf = family('sytrf', 'hermitian');
const larft = family('larft');
const potrf = family('potrf');
const sytrf = family('sytrf');

export type Method = 'lu' | 'cholesky' | 'ldl' | 'qr';

export interface Factors {
  readonly method: Method;
  /** Whether they are L·D·Lᴴ, and not L·D·Lᵀ. */
  readonly hermitian: boolean;
  /** The factors of Cholesky and LDL are in the lower triangle. */
  readonly f: Dense;
  /** LAPACK's pivots, counted from 1. Those of QR are its order of columns. */
  readonly pivots: Int32Array;
  /** The triangles of QR's blocks of reflectors. */
  readonly t?: Dense;
  /** The first pivot that is zero, or for Cholesky not positive, counted from 1; or 0. */
  readonly info: number;
}

/** The first entry of the diagonal whose size fails `test`, counted from 1; or 0. */
function firstFailing({ dtype, data, rows, cols }: Dense, test: (size: number) => boolean): number {
  const width = widthOf(dtype);
  for (let j = 0, k = 0; j < Math.min(rows, cols); j++, k += (rows + 1) * width) {
    if (!test(Math.abs(data[k]) + (width === 2 ? Math.abs(data[k + 1]) : 0))) return j + 1;
  }
  return 0;
}

export const firstZeroPivot = (r: Dense): number => firstFailing(r, (size) => size !== 0);

const ascending = (n: number): Int32Array => new Int32Array(n).map((_, j) => j + 1);

function* factorLu(f: Dense, original: () => Steps<Dense>): Steps<Pick<Factors, 'f' | 'pivots' | 'info'>> {
  const { rows: m, cols: n, dtype } = f;
  const { ipiv, info } = yield* getrf(dtype, { m, n, a: f.data });
  const least = isSingle(dtype) ? 2 ** -125 : 2 ** -1021;
  if (firstFailing(f, (size) => size === 0 || size >= least) === 0) return { f, pivots: ipiv, info };
  // OpenBLAS multiplies by the reciprocal of a pivot even where that overflows.
  const again = yield* original();
  const result = yield* getrf2(dtype, { m, n, a: again.data });
  return { f: again, pivots: result.ipiv, info: result.info };
}

export function* factorWithPivoting(f: Dense): Steps<Factors> {
  const { rows: m, cols: n, dtype } = f;
  const width = widthOf(dtype);
  const t = triangles(dtype, Math.min(m, n));
  const { jpvt, tau } = yield* geqp3(dtype, { m, n, a: f.data });
  for (let j = 0; j < t.cols; j += t.rows) {
    const block = { v: f.data.subarray(j * (m + 1) * width), ldv: m, t: t.data.subarray(j * t.rows * width) };
    const shape = { n: m - j, k: Math.min(t.rows, t.cols - j), ldt: t.rows };
    yield* larft(dtype, { direct: 'F', storev: 'C', ...shape, ...block, tau: tau.subarray(j * width) });
  }
  return { method: 'qr', hermitian: true, f, pivots: jpvt, t, info: firstZeroPivot(f) };
}

/** Factors `f` in place, unless that fails for want of range: then it takes another copy from `original`. */
export function* factor(method: Method, hermitian: boolean, f: Dense, original: () => Steps<Dense>): Steps<Factors> {
  const { cols: n, dtype, data: a } = f;
  if (method === 'lu') return { method, hermitian, ...(yield* factorLu(f, original)) };
  if (method === 'ldl') {
    const { ipiv, info } = yield* (hermitian ? hetrf : sytrf)(dtype, { uplo: 'L', n, a });
    return { method, hermitian, f, pivots: ipiv, info };
  }
  if (method === 'qr') {
    const { t } = yield* reflect(f);
    return { method, hermitian, f, pivots: ascending(n), t, info: firstZeroPivot(f) };
  }
  // OpenBLAS lets a NaN pass for a positive pivot.
  const { info } = yield* potrf(dtype, { uplo: 'L', n, a });
  return { method, hermitian, f, pivots: new Int32Array(n), info: info || firstFailing(f, (size) => size > 0) };
}
