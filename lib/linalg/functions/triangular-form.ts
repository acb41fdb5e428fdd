// The first and last steps of every Schur method: to a triangular matrix, and back.
import type { FloatArray } from '../../arrays.js';
import type { Steps } from '../../call/steps.js';
import { identity, isTriangular } from '../../matrix/blocks.js';
import { assertFinite, copyOf, type Dense, dense, gather, withDType, writable } from '../../matrix/dense.js';
import { complexOf, epsOf, isComplex, isSingle, realOf, widthOf } from '../../matrix/dtype.js';
import { denseOf, orderOf } from '../../matrix/input.js';
import { family } from '../../routines/family.js';
import { isHermitian } from '../arithmetic/hermitian.js';
import { product } from '../arithmetic/product.js';
import { balance, extremeExponent, rescale, scale } from '../arithmetic/scaling.js';
import { hermitianPairs } from '../spectral/eigh.js';
import { normOf } from '../spectral/norm.js';
import { reduceToSchur } from '../spectral/schur.js';

const rsf2csf = family('rsf2csf');
const trmm = family('trmm');

/** A = D·Z·T·Zᴴ·D⁻¹, with T upper triangular. T and Z are real if A and its eigenvalues are. */
export interface TriangularForm {
  t: Dense;
  z: Dense;
  d: FloatArray | undefined;
  /** Whether A is exactly Hermitian, so that T is diagonal. */
  hermitian: boolean;
  /** The Frobenius norm of T. */
  size: number;
  /** The size of the rounding errors in T: 0 if Z only permutes. */
  noise: number;
}

/**
 * A private copy `a` of a square argument, which is 2^`exponent`·`a` for an even exponent. Its entries are moved away
 * from the ends of the range, as far as that flushes none of them to zero.
 */
export function moderateSquare(input: unknown, name: string): { a: Dense; exponent: number } {
  const a = denseOf(input, name);
  orderOf(a, name);
  const top = extremeExponent(a, assertFinite(a, name));
  let least = Infinity;
  if (top > 0) for (const x of a.data) if (x !== 0) least = Math.min(least, Math.abs(x));
  const room = Math.max(0, Math.log2(least) + (isSingle(a.dtype) ? 100 : 960));
  const exponent = 2 * Math.trunc(Math.min(top, room) / 2);
  return { a: scale(writable(a), -exponent), exponent };
}

export function makeComplex(form: Pick<TriangularForm, 't' | 'z'>): void {
  form.t = withDType(form.t, complexOf(form.t.dtype));
  form.z = withDType(form.z, form.t.dtype);
}

/** A lower triangular matrix is upper triangular once its rows and columns are reversed. */
function reversed({ rows: n, dtype, data }: Dense): Pick<TriangularForm, 't' | 'z' | 'd'> {
  const width = widthOf(dtype);
  const z = dense(dtype, n, n);
  for (let j = 0; j < n; j++) z.data[(n - 1 - j + j * n) * width] = 1;
  const t = gather({ data, width, offset: n * n - 1, rowStride: -1, colStride: -n }, dense(dtype, n, n));
  return { t, z, d: undefined };
}

/** Destroys the private A. A triangular one never reaches LAPACK, which would scale its smallest entries away. */
export function* triangularForm(a: Dense): Steps<TriangularForm> {
  const { rows: n, dtype } = a;
  const hermitian = yield* isHermitian(a);
  let form: Pick<TriangularForm, 't' | 'z' | 'd'>;
  if (isTriangular(a, 'upper')) {
    form = { t: a, z: identity(dtype, n), d: undefined };
  } else if (isTriangular(a, 'lower')) {
    form = reversed(a);
  } else if (hermitian) {
    const { w, z } = yield* hermitianPairs(a, 'V', 'all');
    form = { t: dense(dtype, n, n), z, d: undefined };
    for (let i = 0; i < n; i++) form.t.data[i * (n + 1) * widthOf(dtype)] = w[i];
  } else {
    const { a: t, d } = yield* balance(a);
    form = { t, z: yield* reduceToSchur(t), d };
    if (!isComplex(dtype) && !isTriangular(t, 'upper')) {
      makeComplex(form);
      yield* rsf2csf(complexOf(dtype), { n, t: form.t.data, z: form.z.data });
    }
  }
  const size = yield* normOf(form.t, 'fro');
  const exact = form.z.data.every((x) => x === 0 || Math.abs(x) === 1);
  return { ...form, hermitian, size, noise: exact ? 0 : 8 * epsOf(dtype) * size };
}

/** D·Z·F·Zᴴ·D⁻¹ for an upper triangular F, or its real part. */
export function* transformBack({ z, d }: TriangularForm, f: Dense, real: boolean): Steps<Dense> {
  const { rows: n, dtype } = f;
  const zf = copyOf(z);
  yield* trmm(dtype, { side: 'R', uplo: 'U', transa: 'N', diag: 'N', m: n, n, alpha: 1, a: f.data, b: zf.data });
  const x = yield* product(zf, z, { transb: 'C', into: f });
  return rescale(real ? withDType(x, realOf(dtype)) : x, d, 1, d, -1);
}
