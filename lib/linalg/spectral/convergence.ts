import type { Steps } from '../../call/steps.js';
import { LapackError } from '../../error.js';

/** Throws ERR_NO_CONVERGENCE if an iteration's `info` says so. */
export function assertConverged(info: number, routine: string): void {
  if (info === 0) return;
  throw new LapackError('ERR_NO_CONVERGENCE', `LAPACK's ${routine} did not converge (info = ${info})`, { routine });
}

const REFUSALS = ['ERR_SINGULAR', 'ERR_NO_CONVERGENCE', 'ERR_NON_FINITE'];

/** The result of a second way to an answer, or nothing if it finds the problem singular, fails or overflows. */
export function* unlessRefused<R>(steps: Steps<R>): Steps<R | undefined> {
  try {
    return yield* steps;
  } catch (error) {
    if (error instanceof LapackError && REFUSALS.includes(error.code)) return undefined;
    throw error;
  }
}
