import type { DType, Owned } from '../../arrays.js';
import { inBackground } from '../../call/background.js';
import { type AsyncOptions, run, type Steps } from '../../call/steps.js';
import { type Band, expandBand, isBand } from '../../matrix/band.js';
import { type Dense, dense } from '../../matrix/dense.js';
import { promote, type RealVectorOf } from '../../matrix/dtype.js';
import { matrixOrBandOf, orderOf } from '../../matrix/input.js';
import type { Matrix } from '../../matrix/matrix.js';
import { checkOptions, choice, invalid } from '../../matrix/options.js';
import { toMatrix } from '../../matrix/output.js';
import type { MatrixLike } from '../../matrix/types.js';
import { inRange } from '../arithmetic/scaling.js';
import { type EigenRange, selectionOf } from './eigen-range.js';
import { type EigenproblemOptions, type PencilDType, wantsVectors } from './eigenproblem.js';
import { doubleOf } from './grading.js';
import { bandPairs, suitsBand } from './hermitian/band.js';
import type { Pairs } from './hermitian/driver.js';
import { fullPairs } from './hermitian/full.js';
import { type FullCopy, fullCopy, halfWidth, lowerBand, type Symmetry, symmetrize } from './hermitian/symmetry.js';
import { ACCURACIES, type SpectralAccuracy, type SpectrumAt } from './verified.js';
import { verifiedPairs } from './verified-eigh.js';

/** The options of {@link eigh}. B must be positive definite. */
export interface EighOptions<
  B extends MatrixLike | undefined = MatrixLike | undefined,
  V extends boolean | 'none' = boolean | 'none',
  C extends SpectralAccuracy = SpectralAccuracy,
> extends EigenproblemOptions<B, V> {
  /** Which eigenvalues to compute; by default, all. */
  range?: EigenRange | undefined;
  /**
   * 'auto', the default, keeps the small eigenvalues of a graded problem; 'fast' is LAPACK's driver alone; 'verified'
   * refines the values and proves `errorBounds`.
   */
  accuracy?: C | undefined;
  /**
   * 'check', the default, allows triangles that differ by √eps of the entries' scale, and works on their mean. 'lower'
   * and 'upper' read that triangle alone, of A and of B.
   */
  symmetry?: 'check' | 'lower' | 'upper' | undefined;
}

/** A·`vectors` = B·`vectors`·diag(`values`), with B = I unless it was given. */
export interface Eigh<D extends DType = DType, V extends boolean | 'none' = true> {
  /** Ascending. */
  values: RealVectorOf<D>;
  /** The eigenvectors, in columns X with Xᴴ·B·X = I. */
  vectors: V extends false | 'none' ? undefined : Matrix<D>;
  /** Under 'verified', the k-th exact eigenvalue is proved to lie within `errorBounds[k]` of `values[k]`. */
  errorBounds?: Owned<Float64Array>;
}

function secondMatrix(input: unknown, n: number): Dense | Band {
  const b = matrixOrBandOf(input, 'b');
  if (b.rows === n && b.cols === n) return b;
  throw invalid('b', `must be ${n}×${n} like A, but is ${b.rows}×${b.cols}`);
}

/** Private Hermitian copies of A and B in full. Both are read before the first step. */
function* fullPencil(
  left: Dense | Band,
  right: Dense | Band | undefined,
  dtype: DType,
  symmetry: Symmetry,
): Steps<[FullCopy, FullCopy | undefined]> {
  const copy = (given: Dense | Band, name: string): FullCopy =>
    fullCopy(isBand(given) ? expandBand(given) : given, name, dtype, symmetry);
  const [a, b] = [copy(left, 'A'), right && copy(right, 'b')];
  if (symmetry === 'check') {
    yield* symmetrize(a, 'A', left.dtype);
    if (b && right) yield* symmetrize(b, 'b', right.dtype);
  }
  return [a, b];
}

export function* eighSteps<D extends DType, V extends boolean | 'none', C extends SpectralAccuracy>(
  input: unknown,
  options?: EighOptions,
): Steps<SpectrumAt<Eigh<D, V>, C>> {
  const given = checkOptions('eigh', options, ['b', 'vectors', 'range', 'accuracy', 'symmetry']);
  const accuracy = choice('accuracy', given.accuracy, ACCURACIES);
  const symmetry = choice('symmetry', given.symmetry, ['check', 'lower', 'upper']);
  const jobz = wantsVectors(given.vectors) ? 'V' : 'N';
  const left = matrixOrBandOf(input, 'A');
  const n = orderOf(left, 'A');
  const right = given.b === undefined ? undefined : secondMatrix(given.b, n);
  const dtype = promote(left.dtype, right?.dtype ?? left.dtype);
  const selection = selectionOf(given.range, n, dtype);
  if (accuracy === 'verified') {
    const { w, z, errorBounds } = yield* verifiedPairs(left, right, dtype, { symmetry, range: given.range });
    return { values: w, vectors: jobz === 'V' ? toMatrix(z) : undefined, errorBounds } as SpectrumAt<Eigh<D, V>, C>;
  }
  const keepsBand = (a: Dense | Band): a is Band => isBand(a) && suitsBand(n, halfWidth(a, symmetry), jobz, selection);

  let pairs: Pairs;
  if (keepsBand(left) && (right === undefined || keepsBand(right))) {
    const a = lowerBand(left, 'A', doubleOf(dtype), symmetry);
    const b = right && lowerBand(right, 'b', doubleOf(dtype), symmetry);
    pairs = yield* bandPairs(a, b, dtype, jobz, selection, accuracy !== 'fast');
  } else {
    const [a, b] = yield* fullPencil(left, right, dtype, symmetry);
    pairs = yield* fullPairs(a, b, jobz, selection, accuracy !== 'fast');
  }
  if (right) inRange(dense(dtype, pairs.w.length, 1, pairs.w), 'eigh');
  return { values: pairs.w, vectors: jobz === 'V' ? toMatrix(pairs.z) : undefined } as SpectrumAt<Eigh<D, V>, C>;
}

/**
 * The eigenvalues and eigenvectors of a symmetric or Hermitian matrix, or of the definite pencil (A, `b`).
 *
 * @example
 * ```js
 * import { eigh } from 'lapack-native';
 *
 * const { values, vectors } = eigh([[2, 1], [1, 2]]);
 * console.log(values, vectors); // 1 and 3, and a column for each
 * ```
 */
export function eigh<
  A extends MatrixLike,
  B extends MatrixLike | undefined = undefined,
  V extends boolean | 'none' = true,
  C extends SpectralAccuracy = SpectralAccuracy,
>(a: A, options?: EighOptions<B, V, C>): SpectrumAt<Eigh<PencilDType<A, B>, V>, C> {
  return run(eighSteps(a, options));
}

eigh.async = <
  A extends MatrixLike,
  B extends MatrixLike | undefined = undefined,
  V extends boolean | 'none' = true,
  C extends SpectralAccuracy = SpectralAccuracy,
>(
  a: A,
  options?: EighOptions<B, V, C> & AsyncOptions,
): Promise<SpectrumAt<Eigh<PencilDType<A, B>, V>, C>> => inBackground(options, (rest) => eighSteps(a, rest));
