// A Riccati equation, and its residual in doubled precision.
import type { Steps } from '../../../call/steps.js';
import { copyOf, type Dense, largestOf } from '../../../matrix/dense.js';
import { epsOf, widthOf } from '../../../matrix/dtype.js';
import { family } from '../../../routines/family.js';
import { product } from '../../arithmetic/product.js';
import { adjoint, type DoubledMatrix, minus, plus, rounded, times } from '../doubled-matrix.js';
import type { Time } from '../triangular-pencil.js';

const getrf = family('getrf');
const getrs = family('getrs');

/**
 * In continuous time Aᴴ·X·E + Eᴴ·X·A − Wᴴ·G⁻¹·W + Q = 0, with W = Bᴴ·X·E + Sᴴ and G = R. In discrete time
 * Aᴴ·X·A − Eᴴ·X·E − Wᴴ·G⁻¹·W + Q = 0, with W = Bᴴ·X·A + Sᴴ and G = R + Bᴴ·X·B. The matrices are private, not empty,
 * and of one type in double precision. An E that is left out is I.
 */
export interface Riccati {
  time: Time;
  a: Dense;
  b: Dense;
  q: Dense;
  r: Dense;
  s: Dense;
  e: Dense | undefined;
}

/** Gives M⁻¹·C. A pivot of 0 is replaced by a rounding error: each caller judges the result by other means. */
export function* inverseOf(m: Dense): Steps<(c: Dense) => Steps<Dense>> {
  const { rows: n, dtype, data: a } = copyOf(m);
  const { ipiv, info } = yield* getrf(dtype, { m: n, n, a });
  const width = widthOf(dtype);
  const tiny = info === 0 ? 0 : epsOf(dtype) * (largestOf(m.data) || 1);
  for (let k = 0; k < a.length; k += (n + 1) * width) if (a[k] === 0 && a[k + width - 1] === 0) a[k] = tiny;
  return function* (c) {
    const x = copyOf(c);
    yield* getrs(dtype, { trans: 'N', n, nrhs: c.cols, a, ipiv, b: x.data });
    return x;
  };
}

/** The gain is refined until its last step changes the equation by the first fraction, and must reach the second. */
const [EXACT_GAIN, USABLE_GAIN] = [2 ** -80, 2 ** -50];

/** K = G⁻¹·W in doubled precision, unless G is too near a singular matrix for that. */
function* gainOf(g: DoubledMatrix, w: DoubledMatrix, q: Dense): Steps<DoubledMatrix | undefined> {
  const divide = yield* inverseOf(g);
  function* effectOf(k: Dense): Steps<number> {
    return largestOf((yield* product(w, k, { transa: 'C' })).data);
  }
  let k: DoubledMatrix = yield* divide(w);
  const size = (yield* effectOf(k)) + largestOf(q.data);
  for (let last = Infinity; ; ) {
    const step = yield* divide(minus(w, yield* times(g, k)));
    const effect = yield* effectOf(step);
    k = plus(k, step);
    if (effect <= EXACT_GAIN * size || !(effect < last / 2)) return effect <= USABLE_GAIN * size ? k : undefined;
    last = effect;
  }
}

/** Minus the left side of the equation at a Hermitian X, and the closed loop A − B·G⁻¹·W. Nothing if G is singular. */
export function* linearize(
  { time, a, b, q, r, s, e }: Riccati,
  x: DoubledMatrix,
): Steps<{ residual: Dense; loop: Dense } | undefined> {
  const discrete = time === 'discrete';
  const xe = e ? yield* times(x, e) : x;
  const right = discrete ? yield* times(x, a) : xe;
  const first = yield* times(adjoint(a), right);
  const linear = discrete ? minus(first, e ? yield* times(adjoint(e), xe) : x) : plus(first, adjoint(first));
  const w = plus(yield* times(adjoint(b), right), adjoint(s));
  const g = discrete ? plus(r, yield* times(adjoint(b), yield* times(x, b))) : r;
  const k = yield* gainOf(g, w, q);
  if (!k) return undefined;
  const residual = rounded(minus(yield* times(adjoint(w), k), plus(linear, q)));
  const loop = rounded(minus(a, yield* times(b, k)));
  return Number.isFinite(largestOf(loop.data)) ? { residual, loop } : undefined;
}
