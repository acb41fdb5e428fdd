// The Padé approximant of Al-Mohy and Higham, "A new scaling and squaring algorithm for the matrix exponential" (2009).
// Its degree m and the scaling 2⁻ˢ come from dₚ = ‖Aᵖ‖^(1/p), which can be far less than ‖A‖.
import type { Steps } from '../../call/steps.js';
import { shiftDiagonal } from '../../matrix/blocks.js';
import { type Dense, dense, largestOf } from '../../matrix/dense.js';
import { createData, epsOf, isSingle, realOf, widthOf } from '../../matrix/dtype.js';
import { family } from '../../routines/family.js';
import { product } from '../arithmetic/product.js';
import { scale } from '../arithmetic/scaling.js';
import { normOf } from '../spectral/norm.js';

const abspownorm = family('abspownorm');
const axpy = family('axpy');
const gemv = family('gemv');
const gesv = family('gesv');
const pownorm = family('pownorm');

/** Each degree m with θₘ, the largest size of A at which its backward error is below eps. */
const DEGREES = {
  single: [
    [3, 4.258730016922831e-1],
    [5, 1.880152677804762],
    [7, 3.92572478313866],
  ],
  double: [
    [3, 1.495585217958292e-2],
    [5, 2.53939833006323e-1],
    [7, 9.504178996162932e-1],
    [9, 2.097847961257068],
    [13, 4.25],
  ],
};

/** Longer chains than this are not paid for with further squarings. */
const LONGEST_CHAIN = 32;

const factorial = (k: number): number => (k < 2 ? 1 : k * factorial(k - 1));

/** A², A⁴, A⁶ and A⁸, formed when they are first needed. They lie side by side, so that one gemv combines them. */
class EvenPowers {
  private readonly all: Dense;
  private count = 0;

  constructor(readonly a: Dense) {
    this.all = dense(a.dtype, a.rows, 4 * a.rows);
  }

  private slot(k: number): Dense {
    const { dtype, rows: n, data } = this.a;
    return dense(dtype, n, n, this.all.data.subarray((k - 1) * data.length, k * data.length));
  }

  /** A²ᵏ */
  *get(k: number): Steps<Dense> {
    for (; this.count < k; this.count++) {
      const [x, y] = this.count === 0 ? [this.a, this.a] : [this.slot(this.count), this.slot(1)];
      yield* product(x, y, { into: this.slot(this.count + 1) });
    }
    return this.slot(k);
  }

  /** An estimate of d₂ₖ, from the highest power at hand that divides A²ᵏ. */
  *d(k: number): Steps<number> {
    const base = [3, 2, 1].find((j) => j <= this.count && k % j === 0) ?? 1;
    const { dtype, rows: n, data } = yield* this.get(base);
    return (yield* pownorm(dtype, { n, p: k / base, a: data })) ** (0.5 / k);
  }

  /** c₀·I + c₁·A² + c₂·A⁴ + … */
  *combine([c0, ...c]: number[], into: Dense): Steps<Dense> {
    yield* this.get(c.length);
    const real = realOf(into.dtype);
    const x = createData(real, c.length);
    x.set(c);
    yield* gemv(real, {
      transa: 'N',
      m: into.data.length,
      n: c.length,
      alpha: 1,
      a: this.all.data,
      x,
      beta: 0,
      y: into.data,
    });
    return shiftDiagonal(into, c0);
  }
}

/** The least s for which rounding errors in rₘ(2⁻ˢ·A), which go by |A|, stay below eps: the paper's ℓ. */
function* scalingForRounding({ rows: n, dtype, data: a }: Dense, m: number, log2Norm: number): Steps<number> {
  const c = factorial(m) ** 2 / (factorial(2 * m) * factorial(2 * m + 1));
  const excess = (log2Power: number): number =>
    Math.max(0, Math.ceil((Math.log2(c / epsOf(dtype)) + log2Power - log2Norm) / (2 * m)));
  if (log2Norm === -Infinity || excess((2 * m + 1) * log2Norm) === 0) return 0;
  return excess(yield* abspownorm(dtype, { n, p: 2 * m + 1, a }));
}

function* chooseDegree(powers: EvenPowers): Steps<{ m: number; s: number }> {
  const { a } = powers;
  const degrees = DEGREES[isSingle(a.dtype) ? 'single' : 'double'];
  const norm = yield* normOf(a, 1);
  const known: number[] = [];
  function* d(k: number): Steps<number> {
    known[k] ??= Math.min(norm, yield* powers.d(k));
    return known[k];
  }
  for (const [m, theta] of degrees.slice(0, -1)) {
    // The degree's bound is max(d₂ₖ, d₂ₖ₊₂). Every higher degree needs the powers up to this one's too.
    const k = m <= 5 ? 2 : 3;
    yield* powers.get(Math.min(3, (m - 1) / 2));
    if ((yield* d(k)) > theta || (yield* d(k + 1)) > theta) continue;
    if ((yield* scalingForRounding(a, m, Math.log2(norm))) === 0) return { m, s: 0 };
  }
  const [m, theta] = degrees[degrees.length - 1];
  yield* powers.get(3);
  const [d6, d8] = [yield* d(3), yield* d(4)];
  const eta = m === 13 && d6 > d8 ? Math.min(d6, Math.max(d8, yield* d(5))) : Math.max(d6, d8);
  return { m, s: Math.max(Math.ceil(Math.log2(eta / theta)), yield* scalingForRounding(a, m, Math.log2(norm))) };
}

/** The coefficients of the numerator of rₘ(2⁻ˢ·x): exact integers, times one power of two that brings b₀ near 1. */
function coefficients(m: number, s: number): number[] {
  const b = [1n];
  for (let j = m; j > 0; j--) b.unshift((b[0] * BigInt(j * (2 * m - j + 1))) / BigInt(m - j + 1));
  return b.map((bj, j) => Number(bj) * 2 ** -(b[0].toString(2).length + j * s));
}

/** Σ cₖ·A²ᵏ, with the terms beyond A⁸ grouped by Horner's rule in A⁶. */
function* evenPolynomial(powers: EvenPowers, c: number[], into: Dense, work: Dense): Steps<Dense> {
  if (c.length <= 5) return yield* powers.combine(c, into);
  yield* powers.combine(c.slice(0, 4), into);
  return yield* product(yield* powers.get(3), yield* powers.combine([0, ...c.slice(4)], work), { into, beta: 1 });
}

/** rₘ(2⁻ˢ·A) − I = (V − U)⁻¹·(V + U) − I = 2·(V − U)⁻¹·U, where U and V are the odd and even terms of the numerator. */
function* approximant(powers: EvenPowers, m: number, s: number): Steps<{ e: Dense; work: Dense }> {
  const { rows: n, dtype } = powers.a;
  const b = coefficients(m, s);
  const [even, odd] = [0, 1].map((parity) => b.filter((_, j) => j % 2 === parity));
  const [u, v, work] = [0, 1, 2].map(() => dense(dtype, n, n));
  yield* evenPolynomial(
    powers,
    odd.map((c) => 2 * c),
    v,
    work,
  );
  yield* product(powers.a, v, { into: u });
  yield* evenPolynomial(powers, even, v, work);
  yield* axpy(dtype, { n: n * n, alpha: -0.5, x: u.data, y: v.data });
  yield* gesv(dtype, { n, nrhs: n, a: v.data, b: u.data });
  return { e: u, work };
}

/**
 * The degree and scaling at which each entry is right for its own size, in any units. With ‖2⁻ˢ·A‖₁ ≤ 1/2 the solve
 * exchanges no rows. An entry at the end of a chain of k others needs the top degree, and 2ˢ ≥ k/θₘ.
 */
function* entrywiseDegree(a: Dense): Steps<{ m: number; s: number }> {
  const [m, theta] = DEGREES[isSingle(a.dtype) ? 'single' : 'double'].at(-1) as number[];
  const steps = Math.max(1, 2 * (yield* normOf(a, 1)), Math.min(a.rows, LONGEST_CHAIN) / theta);
  return { m, s: Math.ceil(Math.log2(steps)) };
}

/** E ≈ exp(2⁻ˢ·A) − I, and a spare matrix of its size. A is destroyed. */
export function* scaledExponential(a: Dense, entrywise: boolean): Steps<{ e: Dense; s: number; work: Dense }> {
  const range = isSingle(a.dtype) ? 128 : 1024;
  // Not even the norm of A may overflow.
  const s0 = Math.max(0, Math.ceil(Math.log2(largestOf(a.data)) + Math.log2(a.rows * widthOf(a.dtype))) + 2 - range);
  const powers = new EvenPowers(scale(a, -s0));
  const { m, s } = yield* entrywise ? entrywiseDegree(a) : chooseDegree(powers);
  // The scaling goes into the coefficients, unless they would underflow or the powers have overflowed.
  const steps = m * s <= range / 2 ? approximant(powers, m, s) : approximant(new EvenPowers(scale(a, -s)), m, 0);
  return { ...(yield* steps), s: s0 + s };
}
