// Algorithm 4.1 of Al-Mohy and Higham, "Improved inverse scaling and squaring algorithms for the matrix logarithm"
// (2012): log T = 2ˢ·log(I + R) with R = T^(1/2ˢ) − I, and a Padé approximant of degree m for log(I + R).
import type { Steps } from '../../call/steps.js';
import { shiftDiagonal } from '../../matrix/blocks.js';
import { copyOf, type Dense, dense } from '../../matrix/dense.js';
import { family } from '../../routines/family.js';
import { diagonalOf } from '../arithmetic/complex.js';
import { inRange, scale } from '../arithmetic/scaling.js';
import { gaussLegendre } from './gauss-legendre.js';

const axpy = family('axpy');
const lacpy = family('lacpy');
const logband = family('logband');
const pownorm = family('pownorm');
const rootband = family('rootband');
const trsm = family('trsm');
const trsqrt = family('trsqrt');

/** θ[m]: the largest αₚ(R) = x with |rₘ(−x) − log(1 − x)| ≤ 2⁻⁵³·x, so that even a tiny logarithm keeps its digits. */
const THETA = [0, 3.6e-8, 3.7e-4, 8.1e-3, 3.7e-2, 9.2e-2, 1.64e-1, 2.43e-1];

/**
 * The degree for a badly scaled R. An entry that is tiny in these units may matter in others, and one at the end of a
 * chain of k others needs the terms up to order k. It is also enough for ‖R‖ ≤ 1/2.
 */
export const ENTRYWISE_DEGREE = 16;

export const degreeFor = (alpha: number, degrees: number[]): number | undefined =>
  degrees.find((m) => alpha <= THETA[m]);

/** How many square roots bring every eigenvalue within θ₇ of 1. */
function rootsForSpectrum(t: Dense): number {
  let s = 0;
  for (const { re, im } of diagonalOf(t)) {
    const distance = (p: number): number => {
      const [size, angle] = [Math.hypot(re, im) ** p, Math.atan2(im, re) * p];
      return Math.hypot(size * Math.cos(angle) - 1, size * Math.sin(angle));
    };
    while (distance(2 ** -s) > THETA[7]) s++;
  }
  return s;
}

/** Takes square roots of T, in place, until a degree m ≤ 7 serves and a further root would not save two. */
export function* inverseScaling(t: Dense, routine: string): Steps<{ s: number; m: number }> {
  const { rows: n, dtype, data } = t;
  function* d(p: number): Steps<number> {
    return (yield* pownorm(dtype, { n, p, shift: 1, a: data })) ** (1 / p);
  }
  const s0 = rootsForSpectrum(t);
  for (let s = 0, spare = 2; ; s++) {
    if (s > 0) yield* trsqrt(dtype, { n, t: data });
    if (s < s0) continue;
    const d3 = yield* d(3);
    if (d3 === Infinity) inRange(t, routine);
    const low = s === s0 ? degreeFor(Math.max(yield* d(2), d3), [1, 2]) : undefined;
    if (low) return { s, m: low };
    const d4 = yield* d(4);
    const alpha3 = Math.max(d3, d4);
    const middle = degreeFor(alpha3, [3, 4, 5, 6]);
    if (middle) return { s, m: middle };
    if (alpha3 / 2 <= THETA[5] && spare-- > 0) continue;
    const high = degreeFor(Math.min(alpha3, Math.max(d4, yield* d(5))), [6, 7]);
    if (high) return { s, m: high };
  }
}

/** Adds the approximant Σ wⱼ·(I + xⱼ·R)⁻¹·R, whose partial fractions are Gauss–Legendre's rule, to `sum`. */
function* addPade(r: Dense, m: number, sum: Dense): Steps<void> {
  const { rows: n, dtype } = r;
  const [shifted, term] = [dense(dtype, n, n), dense(dtype, n, n)];
  for (const { node, weight } of gaussLegendre(m)) {
    for (const copy of [shifted, term]) yield* lacpy(dtype, { uplo: 'U', m: n, n, a: r.data, b: copy.data });
    const a = shiftDiagonal(shifted, 1 / node).data;
    yield* trsm(dtype, { side: 'L', uplo: 'U', transa: 'N', diag: 'N', m: n, n, alpha: 1, a, b: term.data });
    yield* axpy(dtype, { n: n * n, alpha: weight / node, x: term.data, y: sum.data });
  }
}

/** The principal logarithm of a nonsingular upper triangular T. */
export function* triangularLog(t: Dense, diagonal: boolean, uneven: boolean): Steps<Dense> {
  const { rows: n, dtype } = t;
  const log = dense(dtype, n, n);
  if (n > 2 && !diagonal) {
    const r = copyOf(t);
    const { s, m } = yield* inverseScaling(r, 'logm');
    yield* rootband(dtype, { n, p: 2 ** -s, t: t.data, f: r.data });
    yield* addPade(r, uneven ? ENTRYWISE_DEGREE : m, log);
    scale(log, s);
  }
  yield* logband(dtype, { n, t: t.data, f: log.data });
  return log;
}
