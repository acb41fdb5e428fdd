// Hands the problems that the lanes of `eighBatch` and `svdBatch` have left to `eigh` and `svd`.
import type { FloatArray } from '../../arrays.js';
import type { Steps } from '../../call/steps.js';
import { LapackError } from '../../error.js';
import { copyOf, type Dense, dense, transposed } from '../../matrix/dense.js';
import { denseOf } from '../../matrix/input.js';
import type { Matrix } from '../../matrix/matrix.js';
import { toMatrix } from '../../matrix/output.js';
import { FAILURES, type Problems } from './problems.js';

/** As kInDoubt in addon/batch/lanes.h. */
const IN_DOUBT = -1;

/** The elements of a matrix, by columns or by rows. */
function storedAs(order: 'C' | 'R', matrix: Matrix): FloatArray {
  const a: Dense = denseOf(matrix, 'A');
  const wanted = order === 'R' ? transposed(a) : a;
  return (wanted.layout === 'col' ? wanted : copyOf(wanted)).data;
}

/**
 * Fills in the `results` and the `info` of each problem in doubt, whose matrix waits in the first of the results.
 * `single` gives the results of one problem in the same order.
 */
export function* settleDoubts(
  { args: { order, n, problems }, dtype }: Problems,
  info: Int32Array,
  results: FloatArray[],
  single: (a: Matrix) => Steps<(Matrix | FloatArray)[]>,
): Steps<void> {
  for (let k = info.indexOf(IN_DOUBT); k >= 0; k = info.indexOf(IN_DOUBT, k + 1)) {
    const places = results.map((all) => all.subarray(k * (all.length / problems), (k + 1) * (all.length / problems)));
    const stored = dense(dtype, n, n, places[0]);
    try {
      const found = yield* single(toMatrix(order === 'R' ? transposed(stored) : stored));
      for (const [i, part] of found.entries()) places[i].set('rows' in part ? storedAs(order, part) : part);
      info[k] = 0;
    } catch (error) {
      if (!(error instanceof LapackError && error.code in FAILURES)) throw error;
      for (const place of places) place.fill(Number.NaN);
      info[k] = n + FAILURES[error.code as keyof typeof FAILURES];
    }
  }
}
