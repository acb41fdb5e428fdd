// Chooses among values of one function of A by A·X = X·A, entry by entry.
import type { Steps } from '../../call/steps.js';
import { copyOf, type Dense, dense, largestOf } from '../../matrix/dense.js';
import type { Frame } from '../arithmetic/balancing.js';
import { unlessRefused } from '../spectral/convergence.js';
import { residualOf, type Trial } from './refinement.js';

/** The backward error of A·X − X·A = 0, as that of a {@link Trial}. */
export function* commutatorError(given: Dense, x: Dense): Steps<number> {
  if (!Number.isFinite(largestOf(x.data))) return Infinity;
  const { rows: n, dtype } = x;
  const [a, b] = [copyOf(given, dtype), copyOf(given, dtype)];
  for (let k = 0; k < b.data.length; k++) b.data[k] = -b.data[k];
  return (yield* residualOf({ a, b, c: dense(dtype, n, n) }, x)).error;
}

/** Tries the frames in turn until rounding explains the error, and returns the result with the least. */
export function* leastInError<T extends Trial>(
  first: T,
  frames: Frame[],
  attempt: (frame: Frame) => Steps<T | undefined>,
): Steps<T> {
  let best = first;
  for (const frame of frames) {
    if (best.error <= 1) break;
    const trial = yield* unlessRefused(attempt(frame));
    if (trial && trial.error < best.error) best = trial;
  }
  return best;
}
