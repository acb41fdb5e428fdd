// A·X + X·op(B) = C by the method of Bartels and Stewart: in the Schur bases of A and B, it is triangular.

import type { Steps } from '../../call/steps.js';
import { LapackError } from '../../error.js';
import { type Dense, largestOf, withDType } from '../../matrix/dense.js';
import { epsOf, promote } from '../../matrix/dtype.js';
import { family } from '../../routines/family.js';
import { diagonalOf, modulus } from '../arithmetic/complex.js';
import { product } from '../arithmetic/product.js';
import { extremeExponent, inRange, rescale, scale } from '../arithmetic/scaling.js';
import { type TriangularForm, triangularForm } from '../functions/triangular-form.js';
import { normOf } from '../spectral/norm.js';

const trsylv = family('trsylv');

/** Whether some eigenvalue of A is, up to rounding, minus one of op(B). */
function spectraMeet(a: TriangularForm, b: TriangularForm, trans: 'N' | 'C'): boolean {
  const sign = trans === 'N' ? 1 : -1;
  const mus = diagonalOf(b.t);
  return diagonalOf(a.t).some((lambda) => {
    const near = a.noise + b.noise + 2 * epsOf(a.t.dtype) * modulus(lambda);
    return mus.some((mu) => Math.abs(lambda.re + mu.re) <= near && Math.abs(lambda.im + sign * mu.im) <= near);
  });
}

function singular(trans: 'N' | 'C'): LapackError {
  const [routine, other] = trans === 'N' ? ['solveSylvester', '−B'] : ['solveLyapunov', '−Aᴴ'];
  const message = `the equation has no unique solution: to working precision, A and ${other} share an eigenvalue`;
  return new LapackError('ERR_SINGULAR', message, { routine });
}

/** Solves A·X + X·B = C, or without B, A·X + X·Aᴴ = C. The matrices are private, of one type, and destroyed. */
export function* bartelsStewart(a: Dense, b: Dense | undefined, c: Dense): Steps<Dense> {
  const { rows: m, cols: n } = c;
  if (m === 0 || n === 0) return c;
  const trans = b ? 'N' : 'C';
  const exponent = extremeExponent(a, Math.max(largestOf(a.data), b ? largestOf(b.data) : 0));
  const rightExponent = extremeExponent(c, largestOf(c.data));
  const left = yield* triangularForm(scale(a, -exponent));
  const right = b ? yield* triangularForm(scale(b, -exponent)) : left;
  if (spectraMeet(left, right, trans)) throw singular(trans);

  const dtype = promote(left.t.dtype, right.t.dtype);
  const [s, u, t, v] = [left.t, left.z, right.t, right.z].map((x) => withDType(x, dtype));
  const f = withDType(rescale(scale(c, -rightExponent), left.d, -1, right.d, b ? 1 : -1), dtype);
  const work = yield* product(u, f, { transa: 'C' });
  const y = yield* product(work, v, { into: f });
  const size = yield* normOf(y, 'fro');
  yield* trsylv(dtype, { trans, m, n, a: s.data, b: t.data, c: y.data });
  // Defective eigenvalues can meet although rounding has moved them far apart. Then the solution is huge.
  const noise = left.noise + right.noise;
  if (noise > 0 && !(noise * (yield* normOf(y, 'fro')) <= size)) throw singular(trans);

  yield* product(yield* product(u, y, { into: work }), v, { transb: 'C', into: y });
  const x = rescale(withDType(y, c.dtype), left.d, 1, right.d, b ? -1 : 1);
  return inRange(scale(x, rightExponent - exponent), b ? 'solveSylvester' : 'solveLyapunov');
}
