// Least-squares and shortest solutions from a QR factorization, refined by addon/solvers/least-squares/augmented.h.
import type { DType, FloatArray } from '../../../arrays.js';
import type { Steps } from '../../../call/steps.js';
import { assertFinite, type Dense, dense, isColumnMajor, transposed } from '../../../matrix/dense.js';
import { family } from '../../../routines/family.js';
import { partOf } from '../factors/parts.js';

const colscale = family('colscale');
const geqrt = family('geqrt');
const lsqjudge = family('lsqjudge');
const lsqresid = family('lsqresid');
const lsqsolve = family('lsqsolve');

/** S = A·C, or Aᴴ·C if `wide`, for the C = diag(2^`exponents`) that gives its columns lengths from 1 to 2. */
export interface ScaledColumns {
  readonly wide: boolean;
  readonly s: Dense;
  readonly exponents: Int32Array;
  /** Whether no entry underflowed. */
  readonly exact: boolean;
}

/** Q as `geqrt` leaves it: reflectors below the diagonal of `v`, and a triangle in `t` for each block of them. */
export interface Reflectors {
  readonly v: Dense;
  readonly t: Dense;
}

/** S = Q·R for a tall S that is not empty. */
export interface TallQr extends ScaledColumns, Reflectors {
  readonly r: Dense;
  /** Weights from 1 to 4, with which W^½·S = Q·R. */
  readonly w?: Float64Array;
}

/** What the factors are worth. The fields are those of `lsqjudge`. */
export interface Verdict {
  readonly rcond: number;
  readonly nu: number;
  readonly gain: number;
}

export interface Bounded {
  readonly x: Dense;
  readonly errorBound: number;
}

export const UNREFINED: Verdict = { rcond: 0, nu: Infinity, gain: Infinity };

/** Scales the columns of A, or of Aᴴ if `wide`, and with `twice` makes a `copy` of S. It refuses NaN and Inf. */
export function* scaleColumns(a: Dense, wide: boolean, twice = false): Steps<ScaledColumns & { copy: FloatArray }> {
  const source = wide ? transposed(a) : a;
  const { rows: m, cols: n, dtype } = source;
  const args = { order: isColumnMajor(source) ? 'C' : 'R', conjugated: wide, twice, m, n, a: a.data } as const;
  const { exponents, exact, info, copy, s: data } = yield* (a.borrowed ? colscale.borrowing : colscale)(dtype, args);
  const s = dense(dtype, m, n, data);
  if (info !== 0) assertFinite(wide ? transposed(s) : s, 'A');
  return { wide, s, exponents, exact, copy };
}

/** Room for the triangles of k reflectors. */
export const triangles = (dtype: DType, k: number): Dense =>
  dense(dtype, Math.max(1, Math.min(k, k < 400 ? 32 : 64)), k);

/** Factors `v` in place. */
export function* reflect(v: Dense): Steps<Reflectors> {
  const t = triangles(v.dtype, Math.min(v.rows, v.cols));
  yield* geqrt(v.dtype, { m: v.rows, n: v.cols, nb: t.rows, a: v.data, t: t.data });
  return { v, t };
}

/** Factors A, or Aᴴ if it is wide. */
export function* factorTall(a: Dense): Steps<TallQr> {
  const { wide, s, exponents, exact, copy } = yield* scaleColumns(a, a.rows < a.cols, true);
  const { v, t } = yield* reflect(dense(s.dtype, s.rows, s.cols, copy));
  return { wide, s, exponents, exact, v, t, r: yield* partOf(v, 'upper', { rows: v.cols }) };
}

const argumentsOf = ({ s, v, t, r, w }: TallQr) =>
  ({
    m: s.rows,
    n: s.cols,
    nb: t.rows,
    weighted: w !== undefined,
    w,
    s: s.data,
    v: v.data,
    t: t.data,
    r: r.data,
  }) as const;

export function* judge(qr: TallQr): Steps<Verdict> {
  return yield* lsqjudge(qr.s.dtype, argumentsOf(qr));
}

/** Solves for a private column-major `b` of the factors' type. */
export function* solveFullRank(qr: TallQr, { nu, gain }: Verdict, b: Dense): Steps<Bounded> {
  const { wide, s, exponents, exact } = qr;
  const x = dense(s.dtype, wide ? s.rows : s.cols, b.cols);
  const args = { wide, nrhs: b.cols, exponents, exact, nu, gain, b: b.data, x: x.data, ...argumentsOf(qr) };
  return { x, errorBound: yield* lsqsolve(s.dtype, args) };
}

/** The length of each column of B − A·X. */
export function* residualNorms({ wide, s, exponents }: ScaledColumns, b: Dense, x: Dense): Steps<FloatArray> {
  const args = { wide, m: s.rows, n: s.cols, nrhs: b.cols, s: s.data, exponents, b: b.data, x: x.data };
  return (yield* lsqresid(s.dtype, args)).norms;
}
