// Solves with the kept factorization of a matrix that is not square.
import type { Steps } from '../../../call/steps.js';
import { LapackError } from '../../../error.js';
import { dense, largestOf } from '../../../matrix/dense.js';
import type { Operand } from '../../../matrix/input.js';
import { invalid } from '../../../matrix/options.js';
import { shapedLike } from '../../../matrix/output.js';
import { family } from '../../../routines/family.js';
import { statusOf } from '../solve/native.js';
import { METHODS } from '../solve/result.js';
import { type AnySolution, conclude, type Settings } from '../solve/steps.js';
import { type Kept, weighing } from '../source.js';

const lsqkept = family('lsqkept');

export function* rectangularSolution(kept: Kept, b: Operand, settings: Settings): Steps<AnySolution> {
  const { rows: m, cols: n, handle, adjoint } = kept;
  if (settings.verified) {
    const advice = m > n ? 'lstsq proves a least-squares solution' : "'extra' bounds the error";
    throw invalid('accuracy', `'verified' needs a square A, but A is ${m}×${n}; ${advice}`);
  }
  const x = dense(b.dtype, n, b.cols);
  const args = { handle: handle.id, adjoint, m, n, nrhs: b.cols, b: b.data, x: x.data };
  const found = m * n === 0 ? { info: 0, rcond: 1, bound: 0, row: 0 } : yield* weighing(kept, lsqkept(b.dtype, args));
  const report = { ...found, method: METHODS.indexOf('qr'), col: 0, value: 0 };
  if (statusOf(report) === 'zeroPivot') {
    const message = `A is singular: pivot ${report.row} is exactly zero. Use lstsq, which takes any rank`;
    throw new LapackError('ERR_SINGULAR', message, { argument: 'A', rcond: 0 });
  }
  // 'fast' promises no digit, so it takes any x that is finite.
  if (settings.accuracy === 'F' && Number.isFinite(largestOf(x.data))) report.bound = 0;
  else if (statusOf(report) === 'illConditioned' && settings.throws) {
    const { rcond } = report;
    const what = `A does not have full rank to working precision (rcond ${rcond.toExponential(1)}): no digit of x can be trusted`;
    const advice = "Use lstsq, which takes any rank, or pass onIllConditioned: 'return' to get x all the same";
    throw new LapackError('ERR_SINGULAR', `${what}. ${advice}`, { argument: 'A', rcond });
  }
  return conclude(report, shapedLike(b, x), b.dtype, b.isVector === true, settings);
}
