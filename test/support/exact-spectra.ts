// Decides in BigInt arithmetic whether enclosures of the roots of a polynomial are true.
import {
  dyadic,
  type Gaussian,
  inUnits,
  isZero,
  minus,
  ONE,
  type Polynomial,
  plus,
  quotient,
  squared,
  times,
  ZERO,
} from './exact-polynomials.js';

/** How many roots lie above x and at x. Descartes' rule of signs is exact, since all of them are real. */
function rootsFrom(coefficients: bigint[], x: bigint): { above: number; at: number } {
  const shifted = coefficients.slice();
  for (let end = shifted.length; end > 1; end--) {
    for (let k = 1; k < end; k++) shifted[k] += shifted[k - 1] * x;
  }
  const signs = shifted.filter((c) => c !== 0n).map((c) => c > 0n);
  return {
    above: signs.filter((sign, k) => k > 0 && sign !== signs[k - 1]).length,
    at: shifted.length - 1 - shifted.findLastIndex((c) => c !== 0n),
  };
}

/**
 * Whether real root number first + k, ascending, is within bounds[k] of values[k]; or with `squares`, its square root is.
 * Without `first`, the values must be all of them.
 */
export function enclosesInOrder(
  p: Polynomial,
  values: ArrayLike<number>,
  bounds: ArrayLike<number>,
  { squares = false, first }: { squares?: boolean; first?: number | undefined } = {},
): boolean {
  const n = p.coefficients.length - 1;
  const holds = (k: number): boolean => {
    const {
      integers: [value, bound],
      exponent,
    } = dyadic([values[k], bounds[k]]);
    const own = squares ? 2 * exponent : exponent;
    const unit = Math.min(own, p.exponent);
    const coefficients = inUnits(p, unit).map(([re]) => re);
    const [lower, upper] = [value - bound, value + bound].map((x) =>
      rootsFrom(coefficients, (squares ? x * (x < 0n ? -x : x) : x) << BigInt(own - unit)),
    );
    const rest = n - k - (first ?? 0);
    return lower.above + lower.at >= rest && upper.above < rest;
  };
  return (first !== undefined || values.length === n) && Array.from(values).every((_, k) => holds(k));
}

interface Disc {
  centre: Gaussian;
  radius: bigint;
}

/** The roots are found to this many bits beyond the last one of any centre or radius. */
const GUARD_BITS = 96;
const MOST_STEPS = 600;

/** The quotient by x − z, and last the value at z. */
function horner(coefficients: Gaussian[], z: Gaussian): Gaussian[] {
  let sum = ZERO;
  return coefficients.map((c) => {
    sum = plus(times(sum, z), c);
    return sum;
  });
}

/** The least member of each disc's connected group. */
function groupsOf(discs: Disc[]): number[] {
  let groups = discs.map((_, k) => k);
  for (const [i, a] of discs.entries()) {
    for (const [j, b] of discs.slice(0, i).entries()) {
      if (squared(minus(a.centre, b.centre)) > (a.radius + b.radius) ** 2n) continue;
      const [kept, lost] = [Math.min(groups[i], groups[j]), Math.max(groups[i], groups[j])];
      groups = groups.map((group) => (group === lost ? kept : group));
    }
  }
  return groups;
}

const size = ([re, im]: Gaussian): bigint => (re < 0n ? -re : re) + (im < 0n ? -im : im);

/**
 * Whether each connected group of m discs holds exactly m roots of the monic polynomial. `centres` are interleaved. The
 * roots are found by Weierstrass's iteration, whose corrections w give discs of radius n·|w| with the same property; so
 * it is enough that each of those comes to lie within one of these. If that never happens, the answer is no.
 */
export function discsHoldRoots(p: Polynomial, centres: ArrayLike<number>, radii: ArrayLike<number>): boolean {
  const { integers, exponent } = dyadic([...Array.from(centres), ...Array.from(radii)]);
  const unit = Math.min(exponent - GUARD_BITS, p.exponent);
  const whole = integers.map((x) => x << BigInt(exponent - unit));
  const discs = Array.from(
    radii,
    (_, k): Disc => ({ centre: [whole[2 * k], whole[2 * k + 1]], radius: whole[centres.length + k] }),
  );
  const groups = groupsOf(discs);
  let coefficients = inUnits(p, unit);
  if (coefficients.length !== discs.length + 1) return false;

  // A centre that is itself a root is divided out, since no iteration would get within a radius of zero.
  const narrowestFirst = [...discs.keys()].sort((i, j) => Number(discs[i].radius - discs[j].radius));
  const open = narrowestFirst.filter((k) => {
    const divided = horner(coefficients, discs[k].centre);
    if (!isZero(divided.pop() as Gaussian)) return true;
    coefficients = divided;
    return false;
  });
  const roots = open.map((k) => {
    const turn: Gaussian = [
      BigInt(Math.round(999 * Math.cos(2.4 * k + 1))),
      BigInt(Math.round(999 * Math.sin(2.4 * k + 1))),
    ];
    return plus(discs[k].centre, times(turn, [discs[k].radius / 2000n, 0n]));
  });
  for (let step = 0; step < MOST_STEPS; step++) {
    const products = roots.map((z, i) =>
      roots.reduce((all, other, j) => (j === i ? all : times(all, minus(z, other))), ONE),
    );
    if (products.some(isZero)) return false;
    const corrections = roots.map((z, i) => quotient(horner(coefficients, z).pop() as Gaussian, products[i]));
    const homes = roots.map((z, i) => {
      const reach = BigInt(roots.length) * (size(corrections[i]) + 2n);
      return discs.findIndex(
        ({ centre, radius }) => radius >= reach && squared(minus(z, centre)) <= (radius - reach) ** 2n,
      );
    });
    const tally = (members: number[]): string =>
      members
        .map((k) => groups[k])
        .sort()
        .join();
    if (!homes.includes(-1)) return tally(homes) === tally(open);
    if (corrections.every(isZero)) return false;
    for (const [i, correction] of corrections.entries()) roots[i] = minus(roots[i], correction);
  }
  return false;
}
