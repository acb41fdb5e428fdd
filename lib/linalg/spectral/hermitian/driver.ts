// LAPACK's way to the eigenpairs of a full Hermitian matrix or definite pencil.
import type { FloatArray } from '../../../arrays.js';
import type { Steps } from '../../../call/steps.js';
import { LapackError } from '../../../error.js';
import { columnsOf } from '../../../matrix/blocks.js';
import { copyOf, type Dense, dense } from '../../../matrix/dense.js';
import { createData, realOf } from '../../../matrix/dtype.js';
import { family } from '../../../routines/family.js';
import { inRange } from '../../arithmetic/scaling.js';
import { assertConverged } from '../convergence.js';
import { placesOf, type Selection } from '../eigen-range.js';

const heevd = family('syevd', 'hermitian');
const heevr = family('syevr', 'hermitian');
const hegst = family('sygst', 'hermitian');
const potrf = family('potrf');
const trsm = family('trsm');

/** Ascending eigenvalues `w` and their vectors `z`, which have no meaning unless they were asked for. */
export interface Pairs {
  w: FloatArray;
  z: Dense;
}

/** Whether the eigenvectors are wanted, as LAPACK says it. */
export type Job = 'N' | 'V';

/** The pairs of `all` that are selected. */
export function selected(all: Pairs, selection: Selection): Pairs {
  const [first, end] = placesOf(selection, all.w);
  return { w: all.w.slice(first, end), z: all.z.cols === 0 ? all.z : columnsOf(all.z, first, end) };
}

/** The eigenpairs of a private Hermitian A, which it destroys. */
export function* hermitianPairs(a: Dense, jobz: Job, selection: Selection): Steps<Pairs> {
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
  return selected(yield* hermitianPairs(a, jobz, 'all'), selection);
}

/** Throws ERR_NOT_POSITIVE_DEFINITE if a Cholesky factorization of B has stopped at a `minor`. */
export function assertDefinite(minor: number): void {
  if (minor === 0) return;
  const message = `b must be positive definite, but its leading minor of order ${minor} is not; use eig`;
  throw new LapackError('ERR_NOT_POSITIVE_DEFINITE', message, { routine: 'eigh', argument: 'b', minor });
}

/** Replaces the lower triangle of the private B by its Cholesky factor. */
export function* choleskyFactor(b: Dense): Steps<Dense> {
  assertDefinite((yield* potrf(b.dtype, { uplo: 'L', n: b.rows, a: b.data })).info);
  return b;
}

/** Replaces A by L⁻¹·A·L⁻ᴴ, which has the eigenvalues of the pencil (A, L·Lᴴ). */
export function* reduceToStandard(a: Dense, l: Dense): Steps<Dense> {
  yield* hegst(a.dtype, { itype: 1, uplo: 'L', n: a.rows, a: a.data, b: l.data });
  return inRange(a, 'eigh');
}

/** Replaces the eigenvectors of that matrix by those of the pencil. */
export function* transformBack(z: Dense, l: Dense): Steps<void> {
  const { rows: m, cols: n, dtype } = z;
  yield* trsm(dtype, { side: 'L', uplo: 'L', transa: 'C', diag: 'N', m, n, alpha: 1, a: l.data, b: z.data });
}

/** The eigenpairs of the pencil (A, L·Lᴴ), or without L of A. It destroys A. */
export function* driverPairs(a: Dense, l: Dense | undefined, jobz: Job, selection: Selection): Steps<Pairs> {
  const pairs = yield* hermitianPairs(l ? yield* reduceToStandard(a, l) : a, jobz, selection);
  if (l && jobz === 'V') yield* transformBack(pairs.z, l);
  return pairs;
}
