// An exact solution in a form that judges many answers quickly.
import type { FloatArray } from '../../../lib/arrays.js';
import { bitLength, type Exact, ratio, split } from '../exact.js';

/** p·2^shift − m·2^e·q, times a power of two that is returned with it. */
function difference(p: bigint, q: bigint, shift: number, value: number): [bigint, number] {
  const [m, e] = split(value);
  const least = Math.min(shift, e);
  return [(p << BigInt(shift - least)) - ((m * q) << BigInt(e - least)), least];
}

export class Reference {
  /** x*·2^shift has a norm near 1, and is head + tail to about 2⁻¹⁰⁴ of each component. */
  private readonly head: number[];
  private readonly tail: number[];
  private readonly scales: number[];
  private readonly norm: number;
  private readonly width: number;

  constructor(private readonly exact: Exact) {
    const { numerators, denominator, complex } = exact;
    const shift = bitLength(denominator) - Math.max(...numerators.map(bitLength));
    this.head = numerators.map((p) => ratio(p, denominator, shift));
    this.tail = numerators.map((p, k) => {
      const [rest, exponent] = difference(p, denominator, shift, this.head[k]);
      return ratio(rest, denominator, exponent);
    });
    // Beyond this x* is far out of range, and any x is wrong in all of its digits.
    const clamped = Math.max(-2000, Math.min(2000, shift));
    this.scales = [2 ** (clamped >> 1), 2 ** (clamped - (clamped >> 1))];
    this.width = complex ? 2 : 1;
    this.norm = this.largest((k) => this.head[k]);
  }

  private largest(part: (k: number) => number): number {
    let max = 0;
    for (let k = 0; k < this.head.length; k += this.width) {
      max = Math.max(max, this.width === 2 ? Math.hypot(part(k), part(k + 1)) : Math.abs(part(k)));
    }
    return max;
  }

  private scaled(value: number): number {
    return value * this.scales[0] * this.scales[1];
  }

  /** max|x − x*| / max|x*| for the x that starts at `from`, to 15 digits or to 2⁻¹⁰⁰. */
  error(x: FloatArray, from: number): number {
    if (this.norm === 0) return this.largest((k) => x[from + k]) === 0 ? 0 : Infinity;
    const error = this.largest((k) => this.scaled(x[from + k]) - this.head[k] - this.tail[k]) / this.norm;
    return Number.isNaN(error) ? Infinity : error;
  }

  /** The sign of x*ₖ − value. */
  private side(k: number, value: number): number {
    if (!Number.isFinite(value)) return -Math.sign(value);
    const gap = this.head[k] - this.scaled(value) + this.tail[k];
    if (Math.abs(gap) > 2 ** -90 * Math.abs(this.head[k]) + 2 ** -900 && Math.abs(gap) < 1) return Math.sign(gap);
    const [rest] = difference(this.exact.numerators[k], this.exact.denominator, 0, value);
    return rest > 0n ? 1 : rest < 0n ? -1 : 0;
  }

  /** Whether lower ≤ x* ≤ upper in every part. If x* is itself only known to within `doubt` of its norm, that is allowed. */
  isBetween(lower: FloatArray, upper: FloatArray, from: number, doubt: number): boolean {
    const isNear = (k: number, value: number) =>
      Math.abs(this.head[k] - this.scaled(value) + this.tail[k]) < doubt * this.norm;
    return this.head.every((_, k) => {
      const [below, above] = [lower[from + k], upper[from + k]];
      return (this.side(k, below) >= 0 || isNear(k, below)) && (this.side(k, above) <= 0 || isNear(k, above));
    });
  }
}
