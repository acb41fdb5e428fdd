import type { DType, FloatArray } from '../../arrays.js';
import { inBackground } from '../../call/background.js';
import { type AsyncOptions, run, type Steps } from '../../call/steps.js';
import { finiteMatrix } from '../../matrix/arguments.js';
import { identity } from '../../matrix/blocks.js';
import { copyOf, type Dense, dense, writable } from '../../matrix/dense.js';
import { createData, type DataOf, realOf } from '../../matrix/dtype.js';
import type { Matrix } from '../../matrix/matrix.js';
import { checkOptions, choice } from '../../matrix/options.js';
import { toMatrix } from '../../matrix/output.js';
import type { DTypeOf, MatrixLike } from '../../matrix/types.js';
import { family } from '../../routines/family.js';
import { assertConverged } from './convergence.js';

const gesdd = family('gesdd');
const gesvd = family('gesvd');

const JOBS = { thin: 'S', full: 'A', none: 'N' } as const;
type Vectors = keyof typeof JOBS;

/** The options of {@link svd}. */
export interface SvdOptions<V extends Vectors = Vectors> {
  /** 'thin' (the default) gives min(m, n) vectors on each side, 'full' square U and Vᴴ, and 'none' only `s`. */
  vectors?: V | undefined;
  /** 'auto', the default, keeps the small values of a badly scaled matrix; 'fast' is LAPACK's driver alone. */
  accuracy?: 'fast' | 'auto' | undefined;
}

/** A = `u`·diag(`s`)·`vt`. */
export interface Svd<D extends DType = DType, V extends Vectors = 'thin'> {
  /** The left singular vectors, in columns. */
  u: V extends 'none' ? undefined : Matrix<D>;
  /** The singular values, descending. */
  s: DataOf<D>;
  /** Vᴴ: the conjugates of the right singular vectors, in rows. */
  vt: V extends 'none' ? undefined : Matrix<D>;
}

/** The SVD of a private, finite, column-major A, which it destroys. */
export function* singularFactors(a: Dense, vectors: Vectors): Steps<{ u: Dense; s: FloatArray; vt: Dense }> {
  const { rows: m, cols: n, dtype } = a;
  const k = Math.min(m, n);
  const s = createData(realOf(dtype), k);
  if (k === 0 && vectors === 'full') return { u: identity(dtype, m), s, vt: identity(dtype, n) };
  const [left, right] = { thin: [k, k], full: [m, n], none: [0, 0] }[vectors];
  const [u, vt] = [dense(dtype, m, left), dense(dtype, right, n)];
  if (k === 0) return { u, s, vt };
  const job = JOBS[vectors];
  const args = { m, n, s, u: u.data, vt: vt.data };
  // Divide and conquer is the faster, but fails on some matrices that the QR iteration handles.
  if ((yield* gesdd(dtype, { jobz: job, a: copyOf(a).data, ...args })).info !== 0) {
    assertConverged((yield* gesvd(dtype, { jobu: job, jobvt: job, a: a.data, ...args })).info, 'gesvd');
  }
  return { u, s, vt };
}

function* svdSteps<D extends DType, V extends Vectors>(input: unknown, options?: SvdOptions): Steps<Svd<D, V>> {
  const given = checkOptions('svd', options, ['vectors', 'accuracy']);
  const vectors = choice('vectors', given.vectors, ['thin', 'full', 'none']);
  choice('accuracy', given.accuracy, ['auto', 'fast']);
  const { u, s, vt } = yield* singularFactors(writable(finiteMatrix(input, 'A')), vectors);
  return (vectors === 'none' ? { u: undefined, s, vt: undefined } : { u: toMatrix(u), s, vt: toMatrix(vt) }) as Svd<
    D,
    V
  >;
}

/** The singular value decomposition. */
export function svd<A extends MatrixLike, V extends Vectors = 'thin'>(
  a: A,
  options?: SvdOptions<V>,
): Svd<DTypeOf<A>, V> {
  return run(svdSteps(a, options));
}

svd.async = <A extends MatrixLike, V extends Vectors = 'thin'>(
  a: A,
  options?: SvdOptions<V> & AsyncOptions,
): Promise<Svd<DTypeOf<A>, V>> => inBackground(options, (rest) => svdSteps(a, rest));
