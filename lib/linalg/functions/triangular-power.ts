// The Schur–Padé algorithm of Higham and Lin, "An improved Schur–Padé algorithm for fractional powers of a matrix and
// their Fréchet derivatives" (2013): Tᵖ is (I + R)ᵖ squared s times, with R = T^(1/2ˢ) − I.
import type { Steps } from '../../call/steps.js';
import { shiftDiagonal } from '../../matrix/blocks.js';
import { copyOf, type Dense, dense } from '../../matrix/dense.js';
import { widthOf } from '../../matrix/dtype.js';
import { family } from '../../routines/family.js';
import { diagonalOf, modulus } from '../arithmetic/complex.js';
import { ENTRYWISE_DEGREE, inverseScaling } from './triangular-log.js';

const axpy = family('axpy');
const powband = family('powband');
const rootband = family('rootband');
const trmm = family('trmm');
const trsm = family('trsm');

/** Replaces B by alpha·T·B with `trmm` or alpha·T⁻¹·B with `trsm`, or for side 'R' with T on the right. */
function* apply(routine: typeof trmm | typeof trsm, side: 'L' | 'R', t: Dense, b: Dense, alpha = 1): Steps<Dense> {
  const { rows: n, dtype, data: a } = t;
  yield* routine(dtype, { side, uplo: 'U', transa: 'N', diag: 'N', m: n, n, alpha, a, b: b.data });
  return b;
}

/** The approximant of degree m to (I + R)ᵖ, from the bottom of its continued fraction. */
function* pade(r: Dense, p: number, m: number): Steps<Dense> {
  let y = shiftDiagonal(dense(r.dtype, r.rows, r.rows), 1);
  for (let k = 2 * m; k > 0; k--) {
    const j = Math.floor(k / 2);
    const c = k === 1 ? p : k % 2 === 0 ? (j - p) / (2 * k - 2) : (j + p) / (2 * k);
    y = shiftDiagonal(yield* apply(trsm, 'L', y, copyOf(r), c), 1);
  }
  return y;
}

function* nonsingularPower(t: Dense, p: number, diagonal: boolean, uneven: boolean): Steps<Dense> {
  const { rows: n, dtype } = t;
  let [x, s] = [dense(dtype, n, n), 0];
  if (n > 2 && !diagonal) {
    const r = copyOf(t);
    // The logarithm's bounds on R are below those of every power with |p| < 1.
    const scaling = yield* inverseScaling(r, 'matrixPower');
    s = scaling.s;
    yield* rootband(dtype, { n, p: 2 ** -s, t: t.data, f: r.data });
    x = yield* pade(r, p, uneven ? ENTRYWISE_DEGREE : scaling.m);
  }
  for (; ; s--) {
    yield* powband(dtype, { n, p: p * 2 ** -s, t: t.data, f: x.data });
    if (s === 0) return x;
    x = yield* apply(trmm, 'L', x, copyOf(x));
  }
}

/**
 * The principal power of an upper triangular T, for |p| < 1. If p > 0, T may have one diagonal block of zeros. With the
 * projector P on its null space, Tᵖ is then (T + c·P)ᵖ·(I − P) for any c > 0.
 */
export function* triangularPower(t: Dense, p: number, diagonal: boolean, uneven: boolean): Steps<Dense> {
  const { rows: n, dtype } = t;
  const sizes = diagonalOf(t).map(modulus);
  if (diagonal || !sizes.includes(0)) return yield* nonsingularPower(t, p, diagonal, uneven);
  const least = sizes.reduce((min, size) => (size > 0 ? Math.min(min, size) : min), Infinity);
  if (least === Infinity) return t;
  // P = (T + E)⁻¹·E·(T + E)⁻¹, where E has ones in place of the zero eigenvalues.
  const [filled, e] = [copyOf(t), dense(dtype, n, n)];
  for (let i = 0, k = 0; i < n; i++, k += (n + 1) * widthOf(dtype)) if (sizes[i] === 0) filled.data[k] = e.data[k] = 1;
  const projector = yield* apply(trsm, 'R', filled, yield* apply(trsm, 'L', filled, e));
  const shifted = copyOf(t);
  yield* axpy(dtype, { n: n * n, alpha: least, x: projector.data, y: shifted.data });
  const power = yield* nonsingularPower(shifted, p, false, uneven);
  return yield* apply(trmm, 'R', shiftDiagonal(projector, -1), power, -1);
}
