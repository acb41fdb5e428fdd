import type { Steps } from '../../../call/steps.js';
import type { Dense } from '../../../matrix/dense.js';
import { infoOf, type NativeResult } from '../solve/native.js';
import type { Accuracy } from '../solve/result.js';

/** What came of a solve with kept factors, in the terms of the native `solve`. There is no x after a zero pivot. */
export interface Outcome extends Pick<NativeResult, 'info' | 'method' | 'rcond' | 'bound' | 'row'> {
  readonly x?: Dense;
}

/** Solves for a private, finite, column-major b of the type of the factors. */
export type Solver = (b: Dense, accuracy: Exclude<Accuracy, 'verified'>) => Steps<Outcome>;

export function zeroPivot(pivot: number): Outcome {
  return { info: infoOf('zeroPivot'), method: 0, rcond: 0, bound: Infinity, row: pivot };
}
