// What the outcomes of the accuracy experiment add up to.
import { epsOf } from '../../../lib/matrix/dtype.js';
import { conditionAtSolution } from '../exact-adversaries.js';
import { columnOf } from '../exact-systems.js';
import type { Outcome, Trial } from './trial.js';

export class Tally {
  answers = 0;
  refusals = 0;
  falseBounds = 0;
  /** The largest error / bound among the estimated bounds that are not just the rounding of a subnormal x. */
  worst = 0;

  add({ refusal, isFalse, error, errorBound, isEstimate }: Outcome): void {
    if (refusal) this.refusals++;
    else this.answers++;
    if (isFalse) this.falseBounds++;
    if (isEstimate && errorBound > 0 && errorBound < Infinity) this.worst = Math.max(this.worst, error / errorBound);
  }
}

/** Whether x is in range, and its exact componentwise condition number leaves four digits. */
export const isBenign = ({ a, b, dtype }: Trial, column: number): boolean =>
  conditionAtSolution({ a, b: columnOf(b, column) }) * epsOf(dtype) < 1e-4;

export const describeOutcome = ({ a, dtype }: Trial, { way, request, first, error, errorBound, refusal }: Outcome) =>
  `order ${a.rows}, ${a.dtype} with ${dtype}, ${way}, ${request} from ${first}: ` +
  (refusal?.message ?? `the error is ${error} and the bound ${errorBound}`);
