import { assertFinite, type Dense } from '../../../matrix/dense.js';
import { isComplex } from '../../../matrix/dtype.js';
import { vectorOf } from '../../../matrix/input.js';
import { invalid } from '../../../matrix/options.js';

/** A private copy of the weights of the rows of `a`, which are checked. */
export function weightsOf(input: unknown, { rows, cols }: Dense): Float64Array {
  const given = vectorOf(input, 'weights');
  if (isComplex(given.dtype)) throw invalid('weights', 'must be real, but is complex');
  if (given.rows !== rows) {
    throw invalid('weights', `must have ${rows} entries, as A is ${rows}×${cols}, but has ${given.rows}`);
  }
  assertFinite(given, 'weights');
  const weights = new Float64Array(given.data);
  for (let i = 0; i < rows; i++) {
    if (weights[i] < 0) throw invalid('weights', `must not be negative, but weights[${i}] holds ${weights[i]}`);
  }
  return weights;
}
