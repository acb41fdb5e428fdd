import type { DType } from '../../arrays.js';
import { inBackground } from '../../call/background.js';
import { type AsyncOptions, run, type Steps } from '../../call/steps.js';
import { finiteSquare } from '../../matrix/arguments.js';
import { dense, writable } from '../../matrix/dense.js';
import { widthOf } from '../../matrix/dtype.js';
import type { Matrix } from '../../matrix/matrix.js';
import { checkOptions, type NoOptions } from '../../matrix/options.js';
import { toMatrix } from '../../matrix/output.js';
import type { DTypeOf, MatrixLike } from '../../matrix/types.js';
import { family } from '../../routines/family.js';
import { naturalOrder } from '../arithmetic/balancing.js';

const gebal = family('gebal');

/** `b` = `t`⁻¹·A·`t`. */
export interface Balanced<D extends DType = DType> {
  /** It has the eigenvalues of A, and each row is about as large as its column. */
  b: Matrix<D>;
  /** A permutation matrix with powers of two in place of its ones. */
  t: Matrix<D>;
}

function* balanceSteps<D extends DType>(input: unknown, options?: object): Steps<Balanced<D>> {
  checkOptions('balance', options, []);
  const b = writable(finiteSquare(input, 'A'));
  const { rows: n, dtype } = b;
  const { ilo, ihi, scale } = yield* gebal(dtype, { job: 'B', n, a: b.data });
  // Outside the part that it scales, LAPACK lists its exchanges: first from the bottom up, then from the top down.
  const order = naturalOrder(n);
  const exchange = (k: number): void => {
    [order[k], order[scale[k] - 1]] = [order[scale[k] - 1], order[k]];
  };
  for (let k = n - 1; k >= ihi; k--) exchange(k);
  for (let k = 0; k < ilo - 1; k++) exchange(k);
  const t = dense(dtype, n, n);
  for (let k = 0; k < n; k++) t.data[(order[k] + k * n) * widthOf(dtype)] = k >= ilo - 1 && k < ihi ? scale[k] : 1;
  return { b: toMatrix(b), t: toMatrix(t) };
}

/**
 * Reorders and rescales the unknowns, B = T⁻¹·A·T, so that each row is about as large as its column.
 *
 * @example
 * ```js
 * import { balance } from 'lapack-native';
 *
 * const { b } = balance([[0, 1024], [1 / 1024, 0]]);
 * console.log(b.toArray()); // [[0, 1], [1, 0]]
 * ```
 */
export function balance<A extends MatrixLike>(a: A, options?: NoOptions): Balanced<DTypeOf<A>> {
  return run(balanceSteps(a, options));
}

balance.async = <A extends MatrixLike>(a: A, options?: AsyncOptions): Promise<Balanced<DTypeOf<A>>> =>
  inBackground(options, (rest) => balanceSteps(a, rest));
