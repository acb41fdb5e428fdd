import type { Complex, DType } from '../../arrays.js';
import { inBackground } from '../../call/background.js';
import { type AsyncOptions, run, type Steps } from '../../call/steps.js';
import { finiteSquare } from '../../matrix/arguments.js';
import { type Dense, dense, largestOf, writable } from '../../matrix/dense.js';
import { isSingle } from '../../matrix/dtype.js';
import type { Matrix } from '../../matrix/matrix.js';
import { checkOptions } from '../../matrix/options.js';
import { toMatrix } from '../../matrix/output.js';
import type { DTypeOf, MatrixLike } from '../../matrix/types.js';
import { family } from '../../routines/family.js';
import { diagonalOf } from '../arithmetic/complex.js';
import { extremeExponent, inRange, scale } from '../arithmetic/scaling.js';
import { assertConverged } from './convergence.js';
import { reduceToHessenberg } from './hessenberg.js';
import { countOf, type EigenvalueSort, endsPair, isInFront, moveToFront, selectionOf, testOf } from './reordering.js';

const gees = family('gees');
const hseqr = family('hseqr');

/** A = `z`·`t`·`z`ᴴ. */
export interface Schur<D extends DType = DType> {
  /** Upper triangular, except that a real `t` has a 2×2 block on its diagonal for each conjugate pair. */
  t: Matrix<D>;
  /** Orthogonal or unitary. */
  z: Matrix<D>;
  /** With `sort`, how many eigenvalues it picked. That many columns of `z` span their invariant subspace. */
  count?: number;
}

/** The options of {@link schur} and `qz`. */
export interface SchurOptions<S extends EigenvalueSort | undefined = EigenvalueSort | undefined> {
  /** Which eigenvalues come first. For real input, to pick one of a conjugate pair is to pick both. */
  sort?: S;
}

/** The result `R`, which is sure to have its `count` if there is a sort `S`. */
export type SortedBy<R, S> = undefined extends S ? R : R & { count: number };

/** Replaces the private A by its Schur form, and returns Z. */
export function* reduceToSchur({ rows: n, dtype, data: a }: Dense): Steps<Dense> {
  const { vs, info } = yield* gees(dtype, { jobvs: 'V', sort: 'N', n, a });
  assertConverged(info, 'gees');
  return dense(dtype, n, n, vs);
}

/** Whether no rotation of A can overflow. */
export const hasHeadroom = (a: Dense): boolean =>
  64 * a.rows * largestOf(a.data) < 2 ** (isSingle(a.dtype) ? 127 : 1023);

/** {@link reduceToSchur} for a block triangular A, whose blocks Z keeps apart. `gees` would begin by reordering them. */
export function* reduceBlocksToSchur(a: Dense): Steps<Dense> {
  const { rows: n, dtype, data: h } = a;
  // Only the driver guards against overflow.
  if (!hasHeadroom(a)) return yield* reduceToSchur(a);
  const z = yield* reduceToHessenberg(a);
  assertConverged((yield* hseqr(dtype, { job: 'S', compz: 'V', n, ilo: 1, ihi: n, h, z: z.data })).info, 'hseqr');
  return z;
}

/** The eigenvalues of a Schur form, whose 2×2 blocks have LAPACK's standard shape. */
export function eigenvaluesOf(t: Dense): Complex[] {
  const { rows: n, data } = t;
  const values = diagonalOf(t);
  for (let k = 1; k < n; k++) {
    if (!endsPair(t, k)) continue;
    values[k - 1].im = Math.sqrt(Math.abs(data[k + (k - 1) * n])) * Math.sqrt(Math.abs(data[k - 1 + k * n]));
    values[k].im = -values[k - 1].im;
  }
  return values;
}

function* schurSteps<D extends DType, S>(input: unknown, options?: SchurOptions): Steps<SortedBy<Schur<D>, S>> {
  const { sort } = checkOptions('schur', options, ['sort']);
  const test = sort === undefined ? undefined : testOf(sort);
  const t = writable(finiteSquare(input, 'A'));
  const z = yield* reduceToSchur(t);
  const result: Schur<D> = { t: toMatrix(t), z: toMatrix(z) };
  if (test) {
    const select = selectionOf(t, eigenvaluesOf(inRange(t, 'schur')), test);
    const exponent = isInFront(select) ? 0 : extremeExponent(t, largestOf(t.data));
    yield* moveToFront({ s: scale(t, -exponent), z }, select);
    inRange(scale(t, exponent), 'schur');
    result.count = countOf(select);
  }
  return result as SortedBy<Schur<D>, S>;
}

/**
 * The Schur decomposition A = Z·T·Zᴴ, which is real for a real matrix.
 *
 * @example
 * ```js
 * import { schur } from 'lapack-native';
 *
 * const { t, count } = schur([[1, 2], [3, -4]], { sort: 'lhp' });
 * console.log(count, t.get(0, 0)); // 1 and −5
 * ```
 */
export function schur<A extends MatrixLike, S extends EigenvalueSort | undefined>(
  a: A,
  options?: SchurOptions<S>,
): SortedBy<Schur<DTypeOf<A>>, S> {
  return run(schurSteps<DTypeOf<A>, S>(a, options));
}

schur.async = <A extends MatrixLike, S extends EigenvalueSort | undefined>(
  a: A,
  options?: SchurOptions<S> & AsyncOptions,
): Promise<SortedBy<Schur<DTypeOf<A>>, S>> => inBackground(options, (rest) => schurSteps<DTypeOf<A>, S>(a, rest));
