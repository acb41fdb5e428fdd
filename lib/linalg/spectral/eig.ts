import type { DType, Owned } from '../../arrays.js';
import { inBackground } from '../../call/background.js';
import { type AsyncOptions, run, type Steps } from '../../call/steps.js';
import { finiteShaped, finiteSquare } from '../../matrix/arguments.js';
import { ComplexVector } from '../../matrix/complex-vector.js';
import { writable } from '../../matrix/dense.js';
import { type ComplexOf, complexOf, promote } from '../../matrix/dtype.js';
import type { Matrix } from '../../matrix/matrix.js';
import { checkOptions, choice } from '../../matrix/options.js';
import { toMatrix } from '../../matrix/output.js';
import type { MatrixLike } from '../../matrix/types.js';
import { type EigenproblemOptions, type PencilDType, wantsVectors } from './eigenproblem.js';
import { checkedEigensystem } from './nonsymmetric/checked.js';
import { byDriver } from './nonsymmetric/drivers.js';
import { ACCURACIES, type SpectralAccuracy, type SpectrumAt } from './verified.js';
import { verifiedEig } from './verified-eig.js';

/** The options of {@link eig}. */
export interface EigOptions<
  B extends MatrixLike | undefined = MatrixLike | undefined,
  V extends boolean | 'none' = boolean | 'none',
  L extends boolean = boolean,
  C extends SpectralAccuracy = SpectralAccuracy,
> extends EigenproblemOptions<B, V> {
  /**
   * 'auto', the default, checks the result and takes a safer way if need be. 'fast' is LAPACK's driver alone.
   * 'verified', which takes no `b`, refines the values and proves `errorBounds`.
   */
  accuracy?: C | undefined;
  /** Whether rows and columns may be scaled, as is the default. */
  balance?: boolean | undefined;
  /** Whether to add `leftVectors`. */
  left?: L | undefined;
}

/** A·`vectors` = B·`vectors`·diag(`values`), with B = I unless it was given. */
export interface Eig<D extends DType = DType, V extends boolean | 'none' = true> {
  /** In no particular order. Where B is singular some are Infinity, or NaN if det(A − λ·B) is 0 for every λ. */
  values: ComplexVector<ComplexOf<D>>;
  /** The right eigenvectors, in columns of 2-norm 1. They are complex even if A is real. */
  vectors: V extends false | 'none' ? undefined : Matrix<ComplexOf<D>>;
  /** With `left: true`, the columns y of 2-norm 1 with yᴴ·A = λ·yᴴ·B. */
  leftVectors?: Matrix<ComplexOf<D>>;
  /** Under 'verified', radii about `values`: each connected group of m discs is proved to hold exactly m eigenvalues. */
  errorBounds?: Owned<Float64Array>;
}

type Result<D extends DType, V extends boolean | 'none', L> = L extends true
  ? Eig<D, V> & { leftVectors: Matrix<ComplexOf<D>> }
  : Eig<D, V>;

function* eigSteps<D extends DType, V extends boolean | 'none', L extends boolean, C extends SpectralAccuracy>(
  input: unknown,
  options?: EigOptions,
): Steps<SpectrumAt<Result<D, V, L>, C>> {
  const given = checkOptions('eig', options, ['b', 'vectors', 'left', 'balance', 'accuracy']);
  const sides = { right: wantsVectors(given.vectors), left: choice('left', given.left, [false, true]) };
  const balance = choice('balance', given.balance, [true, false]);
  const accuracy = choice('accuracy', given.accuracy, ACCURACIES);
  if (accuracy === 'verified') {
    const propose = (a: Matrix): Steps<Eig> => eigSteps<DType, true, boolean, 'auto'>(a, { left: sides.left, balance });
    return (yield* verifiedEig(input, given.b, sides, propose)) as SpectrumAt<Result<D, V, L>, C>;
  }
  const a = finiteSquare(input, 'A');
  const b = given.b === undefined ? undefined : finiteShaped(given.b, 'b', a.rows, a.rows, 'like A');
  const dtype = promote(a.dtype, b?.dtype ?? a.dtype);
  const problem = { a: writable(a, dtype), b: b && writable(b, dtype) };
  const { values, left, right } = yield* accuracy === 'fast'
    ? byDriver(problem, sides, balance ? 'B' : 'P')
    : checkedEigensystem(problem, sides, balance);
  return {
    values: ComplexVector.from(values, { dtype: complexOf(dtype) }),
    vectors: right && toMatrix(right),
    ...(left && { leftVectors: toMatrix(left) }),
  } as SpectrumAt<Result<D, V, L>, C>;
}

/**
 * The eigenvalues and eigenvectors of a square matrix, or of the pencil (A, `b`).
 *
 * @example
 * ```js
 * import { eig } from 'lapack-native';
 *
 * const { values, vectors } = eig([[0, -1], [1, 0]]);
 * console.log(values.toArray(), vectors); // ±i, and a column for each
 * ```
 */
export function eig<
  A extends MatrixLike,
  B extends MatrixLike | undefined = undefined,
  V extends boolean | 'none' = true,
  L extends boolean = false,
  C extends SpectralAccuracy = SpectralAccuracy,
>(a: A, options?: EigOptions<B, V, L, C>): SpectrumAt<Result<PencilDType<A, B>, V, L>, C> {
  return run(eigSteps(a, options));
}

eig.async = <
  A extends MatrixLike,
  B extends MatrixLike | undefined = undefined,
  V extends boolean | 'none' = true,
  L extends boolean = false,
  C extends SpectralAccuracy = SpectralAccuracy,
>(
  a: A,
  options?: EigOptions<B, V, L, C> & AsyncOptions,
): Promise<SpectrumAt<Result<PencilDType<A, B>, V, L>, C>> => inBackground(options, (rest) => eigSteps(a, rest));
