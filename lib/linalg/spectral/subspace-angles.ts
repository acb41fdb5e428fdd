// Principal angles by Björck and Golub's cosines and Knyazev and Argentati's sines. Neither alone is accurate at both
// ends of the range.
import type { DType } from '../../arrays.js';
import { inBackground } from '../../call/background.js';
import { type AsyncOptions, run, type Steps } from '../../call/steps.js';
import { finiteMatrix } from '../../matrix/arguments.js';
import { columnsOf } from '../../matrix/blocks.js';
import { copyOf, type Dense, dense, largestOf, writable } from '../../matrix/dense.js';
import { epsOf, type Promote, promote, type RealVectorOf, widthOf } from '../../matrix/dtype.js';
import { checkOptions, invalid, type NoOptions } from '../../matrix/options.js';
import type { DTypeOf, MatrixLike } from '../../matrix/types.js';
import { family } from '../../routines/family.js';
import { product } from '../arithmetic/product.js';
import { scale } from '../arithmetic/scaling.js';
import { rankedFactors } from './numerical-rank.js';
import { checkedFactors, singularFactors } from './svd.js';

const geqrf = family('geqrf');
const orgqr = family('orgqr');
const trcon = family('trcon');

/** Brings every column to one size, which changes neither the range nor any digit. */
function equilibrateColumns(a: Dense): Dense {
  const height = a.rows * widthOf(a.dtype);
  for (let j = 0; j < a.cols; j++) {
    const column = dense(a.dtype, a.rows, 1, a.data.subarray(j * height, (j + 1) * height));
    const largest = largestOf(column.data);
    if (largest > 0) scale(column, -Math.round(Math.log2(largest)));
  }
  return a;
}

/** An orthonormal basis of the range of a private A. Only a doubtful rank needs the SVD. */
function* basisOf(a: Dense): Steps<Dense> {
  const { rows: m, cols: n, dtype } = equilibrateColumns(a);
  if (m >= n && n > 0) {
    const q = copyOf(a);
    const { tau } = yield* geqrf(dtype, { m, n, a: q.data });
    const { rcond } = yield* trcon(dtype, { norm: '1', uplo: 'U', diag: 'N', n, a: q.data, lda: m });
    if (rcond > Math.sqrt(epsOf(dtype))) {
      yield* orgqr(dtype, { m, n, k: n, a: q.data, tau });
      return q;
    }
  }
  const { u, rank } = yield* rankedFactors('subspaceAngles', a, undefined, 'thin');
  return columnsOf(u, 0, rank);
}

function* anglesSteps<D extends DType>(first: unknown, second: unknown, options?: object): Steps<RealVectorOf<D>> {
  checkOptions('subspaceAngles', options, []);
  const given = [finiteMatrix(first, 'A'), finiteMatrix(second, 'B')];
  const [{ rows }, other] = given;
  if (other.rows !== rows) throw invalid('B', `must have ${rows} rows, as A has, but is ${other.rows}×${other.cols}`);
  const [a, b] = given.map((x) => writable(x, promote(given[0].dtype, other.dtype)));
  const [narrow, wide] = [yield* basisOf(a), yield* basisOf(b)].sort((p, q) => p.cols - q.cols);
  const overlap = yield* product(wide, narrow, { transa: 'C' });
  // The negative of the part of the narrow basis that is outside the other range.
  const outside = yield* product(wide, overlap, { into: narrow, beta: -1 });
  const { s: sines } = yield* checkedFactors(outside, 'none');
  const { s: cosines } = yield* singularFactors(overlap, 'none');
  return sines.map((sine, k) => Math.atan2(sine, cosines[cosines.length - 1 - k])) as RealVectorOf<D>;
}

/**
 * The principal angles between the ranges of A and B, in radians and descending. There are as many as the smaller rank.
 *
 * @example
 * ```js
 * import { subspaceAngles } from 'lapack-native';
 *
 * const floor = [[1, 0], [0, 1], [0, 0]];
 * const ramp = [[1, 0], [0, 1], [0, 1]];
 * console.log(subspaceAngles(floor, ramp)); // π/4 and 0
 * ```
 */
export function subspaceAngles<A extends MatrixLike, B extends MatrixLike>(
  a: A,
  b: B,
  options?: NoOptions,
): RealVectorOf<Promote<DTypeOf<A>, DTypeOf<B>>> {
  return run(anglesSteps(a, b, options));
}

subspaceAngles.async = <A extends MatrixLike, B extends MatrixLike>(
  a: A,
  b: B,
  options?: AsyncOptions,
): Promise<RealVectorOf<Promote<DTypeOf<A>, DTypeOf<B>>>> => inBackground(options, (rest) => anglesSteps(a, b, rest));
