import type { Complex, DType } from '../arrays.js';
import { type Band, isBand } from '../matrix/band.js';
import { BandMatrix } from '../matrix/band-matrix.js';
import type { Dense } from '../matrix/dense.js';
import { matrixOrBandOf, operandOf } from '../matrix/input.js';
import { toMatrix } from '../matrix/output.js';

/** What the writers need of a matrix or a vector. */
export interface Entries {
  readonly rows: number;
  readonly cols: number;
  readonly dtype: DType;
  readonly isVector: boolean;
  readonly stored: Dense | Band;
  get(i: number, j: number): number | Complex;
}

/** A view of any matrix or vector. With `snapshot`, later changes to `input` do not show in it. */
export function entriesOf(input: unknown, snapshot = false): Entries {
  const mayBeBand = typeof input === 'object' && input !== null && 'kl' in input;
  const given = mayBeBand ? matrixOrBandOf(input, 'matrix') : operandOf(input, 'matrix');
  const stored = snapshot && (isBand(given) || given.borrowed) ? { ...given, data: given.data.slice() } : given;
  const { rows, cols, dtype } = stored;
  const view = isBand(stored) ? BandMatrix.wrap(stored.data, stored, { dtype }) : toMatrix(stored);
  return {
    rows,
    cols,
    dtype,
    isVector: 'isVector' in given && given.isVector === true,
    stored,
    get: (i, j) => view.get(i, j),
  };
}
