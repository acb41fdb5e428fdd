// Solves with a square matrix that has been updated. The ordinary solver has it only rounded.
import type { Steps } from '../../../call/steps.js';
import { LapackError } from '../../../error.js';
import { dense } from '../../../matrix/dense.js';
import type { Operand } from '../../../matrix/input.js';
import { shapedLike } from '../../../matrix/output.js';
import { family } from '../../../routines/family.js';
import { statusOf } from '../solve/native.js';
import { type AnySolution, conclude, type Settings, solutionOf } from '../solve/steps.js';
import { type Kept, weighing } from '../source.js';

const exactsum = family('exactsum');
const solvesum = family('solvesum');

/** Whether the updated matrix fits its element type with no rounding. */
export function* isExact(kept: Kept): Steps<boolean> {
  return (yield* weighing(kept, exactsum(kept.dtype, { handle: kept.handle.id }))).exact === 1;
}

export const needsExact = (what: string, { dtype }: Kept): string =>
  `${what} needs a matrix that ${dtype} holds exactly, which the updated matrix is not; form the matrix and factor it afresh`;

/** For a private b. */
export function* updatedSolution(kept: Kept, b: Operand, settings: Settings): Steps<AnySolution> {
  if (settings.accuracy === 'F' || (yield* isExact(kept))) return yield* solutionOf(kept, shapedLike(b, b), settings);
  if (settings.verified) throw new LapackError('ERR_NOT_VERIFIED', needsExact('a proof', kept), { argument: 'A' });
  const { rows: n, cols: nrhs, dtype } = b;
  const args = { handle: kept.handle.id, adjoint: kept.adjoint, n, nrhs, b: b.data };
  const result = yield* weighing(kept, solvesum(dtype, args));
  const status = statusOf(result);
  if (status === 'zeroPivot' || (settings.throws && (status === 'illConditioned' || status === 'illScaled'))) {
    const { rcond } = result;
    const what = `the updated matrix is too near to singular, or too badly scaled, for a digit of x (rcond ${rcond.toExponential(1)})`;
    const message = `${what}. ${needsExact('Raising the precision', kept)}`;
    throw new LapackError('ERR_SINGULAR', message, { argument: 'A', rcond });
  }
  return conclude(result, shapedLike(b, dense(dtype, n, nrhs, result.x)), dtype, b.isVector === true, settings);
}
