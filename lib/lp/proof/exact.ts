// Every finite double is an integer times a power of two, so sums and products of doubles are exact in BigInt,
// whatever their range. A bound is rounded once, outward, at the very end.
import type { Sparse } from '../sparse.js';

/** The vector `ints` · 2^`exponent`. */
export interface Dyadics {
  ints: bigint[];
  exponent: number;
}

export type Direction = 'down' | 'up';

const float = new Float64Array(1);
const bits = new BigUint64Array(float.buffer);
const view = new DataView(new ArrayBuffer(8));
const LEAST_EXPONENT = -1074;
const INFINITY_BITS = 0x7ffn << 52n;

/** `values`, exactly. What is not finite becomes 0. */
export function exact(values: ArrayLike<number>): Dyadics {
  const significands = new Float64Array(values.length);
  const exponents = new Int32Array(values.length);
  let least = Infinity;
  for (let k = 0; k < values.length; k++) {
    if (values[k] === 0 || !Number.isFinite(values[k])) continue;
    view.setFloat64(0, values[k]);
    const biased = (view.getUint32(0) >>> 20) & 0x7ff;
    const fraction = (view.getUint32(0) & 0xfffff) * 0x1_0000_0000 + view.getUint32(4);
    significands[k] = Math.sign(values[k]) * (biased === 0 ? fraction : fraction + 0x10_0000_0000_0000);
    exponents[k] = Math.max(biased - 1, 0) + LEAST_EXPONENT;
    least = Math.min(least, exponents[k]);
  }
  const ints = new Array<bigint>(values.length).fill(0n);
  for (let k = 0; k < ints.length; k++) {
    if (significands[k] !== 0) ints[k] = BigInt(significands[k]) << BigInt(exponents[k] - least);
  }
  return { ints, exponent: least === Infinity ? 0 : least };
}

export const abs = (x: bigint): bigint => (x < 0n ? -x : x);
export const max = (x: bigint, y: bigint): bigint => (x > y ? x : y);
export const norm1 = (x: bigint[]): bigint => x.reduce((sum, entry) => sum + abs(entry), 0n);
export const normInf = (x: bigint[]): bigint => x.reduce((most, entry) => max(most, abs(entry)), 0n);

export function bitLength(x: bigint): number {
  const hex = abs(x).toString(16);
  return 4 * hex.length + 28 - Math.clz32(Number.parseInt(hex[0], 16));
}

/** A·x, where `entries` stands in for the values of A. */
export function multiply({ rows, i, j }: Sparse, entries: bigint[], x: bigint[]): bigint[] {
  const product = new Array<bigint>(rows).fill(0n);
  const nonzero = x.map(Boolean);
  for (let k = 0; k < entries.length; k++) if (nonzero[j[k]]) product[i[k]] += entries[k] * x[j[k]];
  return product;
}

/** x + sign·y. */
export function add(x: Dyadics, y: Dyadics, sign: 1n | -1n = 1n): Dyadics {
  const exponent = Math.min(x.exponent, y.exponent);
  const [xShift, yShift] = [BigInt(x.exponent - exponent), BigInt(y.exponent - exponent)];
  return { ints: x.ints.map((entry, k) => (entry << xShift) + sign * (y.ints[k] << yShift)), exponent };
}

/** The double next to p/q · 2^exponent in the given direction, for q > 0. A negative quotient gives 0. */
export function round(direction: Direction, p: bigint, q: bigint, exponent: number): number {
  if (p <= 0n) return 0;
  for (let ulp = Math.max(bitLength(p) - bitLength(q) + exponent - 53, LEAST_EXPONENT); ; ulp++) {
    const shift = BigInt(exponent - ulp);
    const [numerator, denominator] = shift >= 0n ? [p << shift, q] : [p, q << -shift];
    const significand = (direction === 'up' ? numerator + denominator - 1n : numerator) / denominator;
    if (significand > 1n << 53n) continue;
    // The significand's leading bit carries into the exponent field, which also suits subnormal numbers.
    const pattern = (BigInt(ulp - LEAST_EXPONENT) << 52n) + significand;
    if (pattern >= INFINITY_BITS) return direction === 'up' ? Infinity : Number.MAX_VALUE;
    bits[0] = pattern;
    return float[0];
  }
}

/** Doubles within an ulp of the entries. */
export function approximate({ ints, exponent }: Dyadics): Float64Array {
  return Float64Array.from(ints, (x) => (x < 0n ? -round('down', -x, 1n, exponent) : round('down', x, 1n, exponent)));
}
