import { type Direction, exact, norm1, round } from './exact.js';

/** An interval that is proved to contain a value. Either end may be Infinity. */
export interface Enclosure {
  lower: number;
  upper: number;
}

/** The doubles on either side of value · 2^exponent. */
export function enclose(value: bigint, exponent: number): Enclosure {
  return { lower: round('down', value, 1n, exponent), upper: round('up', value, 1n, exponent) };
}

/** At least uncertainty · Σ|values|: the most that a vector or a matrix can move, in the norm of the data. */
export function radius(values: Float64Array, uncertainty: number): number {
  if (uncertainty === 0) return 0;
  const [x, factor] = [exact(values), exact([uncertainty])];
  return round('up', norm1(x.ints) * factor.ints[0], 1n, x.exponent + factor.exponent);
}

/** Encloses every value from 0 that is within `by` of the enclosure. */
export function widen({ lower, upper }: Enclosure, by: number): Enclosure {
  if (lower === Infinity) return { lower, upper };
  if (by === Infinity) return { lower: 0, upper: Infinity };
  const { ints, exponent } = exact([lower, upper, by]);
  return {
    lower: round('down', ints[0] - ints[2], 1n, exponent),
    upper: upper === Infinity ? upper : round('up', ints[1] + ints[2], 1n, exponent),
  };
}

/** Encloses the largest (`Math.max`) or the least (`Math.min`) of the enclosed values. */
export function extreme(pick: (...values: number[]) => number, enclosures: Enclosure[]): Enclosure {
  return { lower: pick(...enclosures.map((e) => e.lower)), upper: pick(...enclosures.map((e) => e.upper)) };
}

function divide(direction: Direction, x: number, y: number): number {
  if (y === Infinity) return 0;
  if (y === 0 || x === Infinity) return Infinity;
  const [p, q] = exact([x, y]).ints;
  return round(direction, p, q, 0);
}

/** Encloses x/y for a finite x, where anything over 0 is Infinity. */
export function quotient(x: Enclosure, y: Enclosure): Enclosure {
  return { lower: divide('down', x.lower, y.upper), upper: divide('up', x.upper, y.lower) };
}
