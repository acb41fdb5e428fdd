import { LapackError } from '../../error.js';

/** Throws ERR_NO_CONVERGENCE if an iteration's `info` says so. */
export function assertConverged(info: number, routine: string): void {
  if (info === 0) return;
  throw new LapackError('ERR_NO_CONVERGENCE', `LAPACK's ${routine} did not converge (info = ${info})`, { routine });
}
