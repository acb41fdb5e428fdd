// Solves again and again with the QR factorization of a matrix that is not square.
import type { Steps } from '../../../call/steps.js';
import { type Dense, largestOf } from '../../../matrix/dense.js';
import { isSingle } from '../../../matrix/dtype.js';
import {
  factorTall,
  judge,
  scaleColumns,
  solveFullRank,
  type TallQr,
  UNREFINED,
  type Verdict,
} from '../least-squares/full-rank.js';
import { infoOf } from '../solve/native.js';
import { METHODS } from '../solve/result.js';
import type { Factored } from './admit.js';
import { firstZeroPivot } from './factor.js';
import { type Outcome, type Solver, zeroPivot } from './outcome.js';
import { partOf } from './parts.js';

/** Scaling the columns of a tall A scales those of R alike. A wide A needs the factors of its adjoint instead. */
function* tallFactors({ factors: { f, t }, exponent, matrix }: Factored): Steps<TallQr> {
  const a = yield* matrix();
  if (a.rows < a.cols) return yield* factorTall(a);
  const scaled = yield* scaleColumns(a, false);
  const exponents = scaled.exponents.map((e) => e - exponent);
  // A column at an end of the range has lost digits in R.
  if (exponents.some((e) => Math.abs(e) > (isSingle(a.dtype) ? 100 : 900))) return yield* factorTall(a);
  return { ...scaled, v: f, t: t as Dense, r: yield* partOf(f, 'upper', { rows: f.cols, exponents }) };
}

/** For a matrix that is not empty. */
export function rectangularSolver(factored: Factored): Solver {
  let qr: TallQr | undefined;
  let pivot: number | undefined;
  let verdict: Verdict | undefined;
  return function* (b, accuracy): Steps<Outcome> {
    qr ??= yield* tallFactors(factored);
    pivot ??= firstZeroPivot(qr.r);
    if (pivot > 0) return zeroPivot(pivot);
    if (accuracy !== 'fast') verdict ??= yield* judge(qr);
    const worth = accuracy === 'fast' ? UNREFINED : (verdict as Verdict);
    const { x, errorBound } = yield* solveFullRank(qr, worth, b);
    const overflows = !Number.isFinite(largestOf(x.data));
    const info = infoOf(overflows && (accuracy === 'fast' || worth.gain < Infinity) ? 'outOfRange' : 'solved');
    const bound = accuracy === 'fast' && !overflows ? 0 : errorBound;
    return { info, x, method: METHODS.indexOf('qr'), rcond: worth.rcond, bound, row: 0 };
  };
}
