// The first and last steps of every Schur method: to a triangular matrix, and back.
import type { Steps } from '../../call/steps.js';
import { identity, isTriangular } from '../../matrix/blocks.js';
import { copyOf, type Dense, dense, largestOf, withDType } from '../../matrix/dense.js';
import { complexOf, epsOf, isComplex, isSingle, realOf, widthOf } from '../../matrix/dtype.js';
import { family } from '../../routines/family.js';
import type { Pattern } from '../arithmetic/balancing.js';
import { isHermitian } from '../arithmetic/hermitian.js';
import { product } from '../arithmetic/product.js';
import { extremeExponent, scaledDown } from '../arithmetic/scaling.js';
import { hermitianPairs } from '../spectral/hermitian/driver.js';
import { partGrades } from '../spectral/nonsymmetric/grades.js';
import { normOf } from '../spectral/norm.js';
import { reduceBlocksToSchur, reduceToSchur } from '../spectral/schur.js';

const reorthogonalize = family('reorthogonalize');
const rsf2csf = family('rsf2csf');
const trmm = family('trmm');

/** A = Z·T·Zᴴ, with T upper triangular. T and Z are real if A and its eigenvalues are. */
export interface TriangularForm {
  t: Dense;
  z: Dense;
  /** Whether A was found to be Hermitian, so that T is diagonal. */
  hermitian: boolean;
  /** The Frobenius norm of T. */
  size: number;
  /** The size of the rounding errors in T: 0 if A was triangular. */
  noise: number;
  /** Whether its grades were parted, so that the errors of a small eigenvalue are far below that. */
  stiff: boolean;
}

/**
 * A as 2^`exponent`·`a` for an even exponent. The entries are moved away from the ends of the range, as far as that
 * flushes none of them to zero.
 */
export function moderated(a: Dense): { a: Dense; exponent: number } {
  const top = extremeExponent(a, largestOf(a.data));
  let least = Infinity;
  if (top > 0) for (const x of a.data) if (x !== 0) least = Math.min(least, Math.abs(x));
  const room = Math.max(0, Math.log2(least) + (isSingle(a.dtype) ? 100 : 960));
  const exponent = 2 * Math.trunc(Math.min(top, room) / 2);
  return { a: scaledDown(a, exponent), exponent };
}

export function makeComplex(form: SchurForm): void {
  form.t = withDType(form.t, complexOf(form.t.dtype));
  form.z = withDType(form.z, form.t.dtype);
}

/** A = Z·T·Zᴴ as LAPACK gives it, with 2×2 blocks in a real T. */
export type SchurForm = Pick<TriangularForm, 't' | 'z'>;

function* schurFormOf(t: Dense, pattern: Pattern, hermitian: boolean, basis: Dense | undefined): Steps<SchurForm> {
  const { rows: n, dtype } = t;
  if (isTriangular(t, 'upper')) return { t, z: basis ?? identity(dtype, n) };
  if (hermitian) {
    const { w, z } = yield* hermitianPairs(t, 'V', 'all');
    const diagonal = dense(dtype, n, n);
    for (let i = 0; i < n; i++) diagonal.data[i * (n + 1) * widthOf(dtype)] = w[i];
    return { t: diagonal, z };
  }
  const z = yield* basis || pattern.blocks > 1 ? reduceBlocksToSchur(t) : reduceToSchur(t);
  if (basis) return { t, z: yield* product(basis, z) };
  yield* reorthogonalize(dtype, { n, z: z.data });
  return { t, z };
}

/**
 * `a` is in a frame of the matrix with this `pattern`. A triangular one never reaches LAPACK, and stays exact. The Schur
 * form of one that is not graded may be `known`.
 */
export function* quasiTriangularForm(a: Dense, pattern: Pattern, known?: SchurForm): Steps<TriangularForm> {
  const { dtype } = a;
  const t = copyOf(a);
  const basis = pattern.graded ? yield* partGrades(t) : undefined;
  const hermitian = !basis && (yield* isHermitian(t));
  const form = known ?? (yield* schurFormOf(t, pattern, hermitian, basis));
  const size = yield* normOf(form.t, 'fro');
  return {
    ...form,
    hermitian,
    size,
    stiff: basis !== undefined,
    noise: pattern.triangular ? 0 : 8 * epsOf(dtype) * size,
  };
}

/** Removes the 2×2 blocks of a real T, which make it complex. */
export function* withoutPairs<F extends SchurForm>(form: F): Steps<F> {
  const { rows: n, dtype } = form.t;
  if (!isComplex(dtype) && !isTriangular(form.t, 'upper')) {
    makeComplex(form);
    yield* rsf2csf(complexOf(dtype), { n, t: form.t.data, z: form.z.data });
  }
  return form;
}

/** {@link quasiTriangularForm} with a T that is triangular. */
export function* triangularForm(a: Dense, pattern: Pattern, known?: SchurForm): Steps<TriangularForm> {
  return yield* withoutPairs(yield* quasiTriangularForm(a, pattern, known));
}

/** Z·F·Zᴴ for an upper triangular F, or its real part. */
export function* transformBack({ z }: TriangularForm, f: Dense, real: boolean): Steps<Dense> {
  const { rows: n, dtype } = f;
  const zf = copyOf(z);
  yield* trmm(dtype, { side: 'R', uplo: 'U', transa: 'N', diag: 'N', m: n, n, alpha: 1, a: f.data, b: zf.data });
  const x = yield* product(zf, z, { transb: 'C' });
  return real ? withDType(x, realOf(dtype)) : x;
}
