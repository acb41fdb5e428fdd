// Solves with a matrix of full rank that is not square.
import type { Steps } from '../../../call/steps.js';
import { type Dense, dense, largestOf, withDType } from '../../../matrix/dense.js';
import type { Operand } from '../../../matrix/input.js';
import { invalid } from '../../../matrix/options.js';
import { shapedLike } from '../../../matrix/output.js';
import { diagonalOf } from '../../arithmetic/complex.js';
import { factorTall, judge, solveFullRank, UNREFINED } from '../least-squares/full-rank.js';
import { infoOf } from '../solve/native.js';
import { METHODS } from '../solve/result.js';
import { type AnySolution, conclude, type Settings } from '../solve/steps.js';

export function* rectangularSolution(a: Dense, b: Operand, settings: Settings): Steps<AnySolution> {
  if (settings.verified) {
    throw invalid('accuracy', `'verified' needs a square A, but A is ${a.rows}×${a.cols}; 'extra' bounds the error`);
  }
  const answer = (info: number, x: Dense, rcond: number, bound: number, row = 0): AnySolution => {
    const report = { info, method: METHODS.indexOf('qr'), rcond, bound, row, col: 0, value: 0 };
    return conclude(report, shapedLike(b, x), b.dtype, b.isVector === true, settings);
  };
  if (a.data.length === 0) return answer(0, dense(b.dtype, a.cols, b.cols), 1, 0);
  const qr = yield* factorTall(withDType(a, b.dtype));
  const pivot = diagonalOf(qr.r).findIndex(({ re, im }) => re === 0 && im === 0) + 1;
  if (pivot > 0) return answer(infoOf('zeroPivot'), b, 0, Infinity, pivot);
  const fast = settings.accuracy === 'F';
  const worth = fast ? UNREFINED : yield* judge(qr);
  const { x, errorBound } = yield* solveFullRank(qr, worth, b);
  const overflows = !Number.isFinite(largestOf(x.data));
  const info = infoOf(overflows && (fast || worth.gain < Infinity) ? 'outOfRange' : 'solved');
  return answer(info, x, worth.rcond, fast && !overflows ? 0 : errorBound);
}
