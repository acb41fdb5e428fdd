import type { DType } from '../../arrays.js';
import { LapackError } from '../../error.js';
import { overflow } from '../arithmetic/scaling.js';

/** As in addon/functions/outcome.h. */
const [DONE, NOT_FINITE] = [0, 1];

/** Throws what the `info` of a native matrix function says of its finite argument. */
export function assertDone(info: number, routine: string, dtype: DType): void {
  if (info === DONE) return;
  if (info === NOT_FINITE) throw overflow(routine, dtype);
  const message = `A is too large for ${routine}: the result overflows, or rounding errors in its angles leave it no digit`;
  throw new LapackError('ERR_NO_CONVERGENCE', message, { routine, argument: 'A' });
}
