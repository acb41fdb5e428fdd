import type { DType, FloatArray } from '../../arrays.js';
import { inBackground } from '../../call/background.js';
import { type AsyncOptions, run, type Steps } from '../../call/steps.js';
import { LapackError } from '../../error.js';
import { finiteShaped } from '../../matrix/arguments.js';
import { columnsOf } from '../../matrix/blocks.js';
import { assertFinite, copyOf, type Dense, dense, writable } from '../../matrix/dense.js';
import { createData, type DataOf, promote, realOf } from '../../matrix/dtype.js';
import { denseOf, orderOf } from '../../matrix/input.js';
import type { Matrix } from '../../matrix/matrix.js';
import { checkOptions, choice } from '../../matrix/options.js';
import { toMatrix } from '../../matrix/output.js';
import type { MatrixLike } from '../../matrix/types.js';
import { family } from '../../routines/family.js';
import { assertHermitian } from '../arithmetic/hermitian.js';
import { inRange } from '../arithmetic/scaling.js';
import { assertConverged } from './convergence.js';
import { type EigenRange, placesOf, type Selection, selectionOf } from './eigen-range.js';
import { type EigenproblemOptions, type PencilDType, wantsVectors } from './eigenproblem.js';

const heevd = family('syevd', 'hermitian');
const heevr = family('syevr', 'hermitian');
const hegst = family('sygst', 'hermitian');
const potrf = family('potrf');
const trsm = family('trsm');

const ADVICE = 'average it with its adjoint, or use eig';

/** The options of {@link eigh}. B must be positive definite. */
export interface EighOptions<
  B extends MatrixLike | undefined = MatrixLike | undefined,
  V extends boolean | 'none' = boolean | 'none',
> extends EigenproblemOptions<B, V> {
  /** Which eigenvalues to compute; by default, all. */
  range?: EigenRange | undefined;
  /** 'auto', the default, keeps the small eigenvalues of a graded problem; 'fast' is LAPACK's driver alone. */
  accuracy?: 'fast' | 'auto' | undefined;
}

/** A·`vectors` = B·`vectors`·diag(`values`), with B = I unless it was given. */
export interface Eigh<D extends DType = DType, V extends boolean | 'none' = true> {
  /** Ascending. */
  values: DataOf<D>;
  /** The eigenvectors, in columns X with Xᴴ·B·X = I. */
  vectors: V extends false | 'none' ? undefined : Matrix<D>;
}

/** The eigenpairs of a private Hermitian A, which it destroys. With `jobz` 'N', `z` has no meaning. */
export function* hermitianPairs(a: Dense, jobz: 'N' | 'V', selection: Selection): Steps<{ w: FloatArray; z: Dense }> {
  const { rows: n, dtype } = a;
  if (selection === 'none') return { w: createData(realOf(dtype), 0), z: dense(dtype, n, 0) };
  if (selection === 'all') {
    const { w, info } = yield* heevd(dtype, { jobz, uplo: 'L', n, a: a.data });
    assertConverged(info, 'syevd');
    return { w, z: a };
  }
  const count = selection.range === 'I' ? selection.iu - selection.il + 1 : undefined;
  const room = dense(dtype, n, jobz === 'N' ? 0 : (count ?? n));
  const args = { jobz, ...selection, uplo: 'L', n, a: copyOf(a).data, abstol: 0, z: room.data } as const;
  const { m, w, info } = yield* heevr(dtype, args);
  if (info === 0 && m === (count ?? m)) return { w: w.slice(0, m), z: columnsOf(room, 0, Math.min(m, room.cols)) };
  // Bisection can lose members of a cluster that is a few ulps wide, and inverse iteration can fail on one.
  const all = yield* hermitianPairs(a, jobz, 'all');
  const [first, end] = placesOf(selection, all.w);
  return { w: all.w.slice(first, end), z: columnsOf(all.z, first, end) };
}

/** Replaces B by its Cholesky factor L, and A by L⁻¹·A·L⁻ᴴ, which has the pencil's eigenvalues. */
function* reduceToStandard(a: Dense, b: Dense): Steps<void> {
  const { rows: n, dtype } = a;
  yield* assertHermitian(b, 'b', assertFinite(b, 'b'), ADVICE);
  const { info: minor } = yield* potrf(dtype, { uplo: 'L', n, a: b.data });
  if (minor > 0) {
    const message = `b must be positive definite, but its leading minor of order ${minor} is not; use eig`;
    throw new LapackError('ERR_NOT_POSITIVE_DEFINITE', message, { routine: 'eigh', argument: 'b', minor });
  }
  yield* hegst(dtype, { itype: 1, uplo: 'L', n, a: a.data, b: b.data });
  inRange(a, 'eigh');
}

function* eighSteps<D extends DType, V extends boolean | 'none'>(
  input: unknown,
  options?: EighOptions,
): Steps<Eigh<D, V>> {
  const given = checkOptions('eigh', options, ['b', 'vectors', 'range', 'accuracy']);
  choice('accuracy', given.accuracy, ['auto', 'fast']);
  const wanted = wantsVectors(given.vectors);
  const left = denseOf(input, 'A');
  const n = orderOf(left, 'A');
  const largest = assertFinite(left, 'A');
  const right = given.b === undefined ? undefined : finiteShaped(given.b, 'b', n, n, 'like A');
  const dtype = promote(left.dtype, right?.dtype ?? left.dtype);
  const selection = selectionOf(given.range, n, dtype);
  const [a, b] = [writable(left, dtype), right && writable(right, dtype)];

  yield* assertHermitian(a, 'A', largest, ADVICE);
  if (b) yield* reduceToStandard(a, b);
  const { w, z } = yield* hermitianPairs(a, wanted ? 'V' : 'N', selection);
  if (b && wanted) {
    yield* trsm(dtype, {
      side: 'L',
      uplo: 'L',
      transa: 'C',
      diag: 'N',
      m: n,
      n: z.cols,
      alpha: 1,
      a: b.data,
      b: z.data,
    });
  }
  return { values: w, vectors: wanted ? toMatrix(z) : undefined } as Eigh<D, V>;
}

/** The eigenvalues and eigenvectors of a symmetric or Hermitian matrix, or of the definite pencil (A, `b`). */
export function eigh<
  A extends MatrixLike,
  B extends MatrixLike | undefined = undefined,
  V extends boolean | 'none' = true,
>(a: A, options?: EighOptions<B, V>): Eigh<PencilDType<A, B>, V> {
  return run(eighSteps(a, options));
}

eigh.async = <A extends MatrixLike, B extends MatrixLike | undefined = undefined, V extends boolean | 'none' = true>(
  a: A,
  options?: EighOptions<B, V> & AsyncOptions,
): Promise<Eigh<PencilDType<A, B>, V>> => inBackground(options, (rest) => eighSteps(a, rest));
