// All the rigour of the distances is here; docs/linear-programs.md derives the formulas. They hold for any vectors
// at all, which are first moved into their domains, and they are homogeneous, so integers of any scale will do.
import { transpose } from '../sparse.js';
import { exact, max, multiply, norm1, normInf, round } from './exact.js';
import type { Member, System } from './system.js';

export class Certificates {
  /** A and b, in units of 2^exponent. */
  private readonly a: bigint[];
  private readonly b: bigint[];
  private readonly exponent: number;
  /** The finite bounds, in units of 1/one. */
  private readonly l: (bigint | undefined)[];
  private readonly u: (bigint | undefined)[];
  private readonly one: bigint;

  constructor(private readonly system: System) {
    const { a, b, lower, upper } = system;
    const data = exact([...b, ...a.values]);
    this.b = data.ints.slice(0, a.rows);
    this.a = data.ints.slice(a.rows);
    this.exponent = data.exponent;
    const bounds = exact([1, ...lower, ...upper]).ints;
    this.one = bounds[0];
    this.l = Array.from(lower, (l, j) => (l > -Infinity ? bounds[1 + j] : undefined));
    this.u = Array.from(upper, (u, j) => (u < Infinity ? bounds[1 + a.cols + j] : undefined));
  }

  /**
   * ρ ≤ max(‖Aᵀy + s‖₁, −bᵀy − lᵀs⁺ + uᵀs⁻) / ‖y‖∞, and changing the row of y's largest entry by that much is enough.
   * `s` is in y's units. Without it, s cancels all that it can of Aᵀy, as it must to prove that ρ = 0.
   */
  upperBound(multipliers: bigint[], s?: bigint[]): { upper: number; at: Member } | undefined {
    const { a, yMin, yMax } = this.system;
    // Aᵀy is in units of 2^exponent and s in units of 1: these shifts bring both to the smaller unit.
    const [unit, scale] = [BigInt(Math.max(this.exponent, 0)), BigInt(Math.max(-this.exponent, 0))];
    const y = multipliers.map((entry, i) => ((entry < 0n ? yMin[i] : yMax[i]) ? entry : 0n));
    const size = normInf(y);
    if (size === 0n) return undefined;

    const w = multiply(transpose(a), this.a, y).map((entry) => entry << unit);
    let gap = (y.reduce((sum, entry, i) => sum - this.b[i] * entry, 0n) << unit) * this.one;
    for (let j = 0; j < w.length; j++) {
      const sj = s ? s[j] << scale : -w[j];
      const bound = sj > 0n ? this.l[j] : this.u[j];
      if (bound === undefined) continue;
      w[j] += sj;
      gap -= bound * sj;
    }
    const row = y.findIndex((entry) => entry === size || entry === -size);
    const upper = round('up', max(norm1(w) * this.one, gap), size * this.one, -Number(scale));
    return { upper, at: { row, sign: y[row] > 0n ? 1 : -1 } };
  }

  /**
   * With t·l ≤ x ≤ t·u and r = Ax − t·b, the member (i, σ) is at least (σ·rᵢ + Σₖ≠ᵢ min Yₖ·rₖ) / (‖x‖∞ + t).
   * One point (x, t) thus bounds every member.
   */
  lowerBounds(point: bigint[], weight: bigint): (member: Member) => number {
    const { a, yMin, yMax } = this.system;
    const t = max(weight, 0n);
    // Scaling x and t by `one` makes t·l and t·u integers.
    const x = point.map((entry, j) => {
      const [xj, l, u] = [entry * this.one, this.l[j], this.u[j]];
      return l !== undefined && xj < t * l ? t * l : u !== undefined && xj > t * u ? t * u : xj;
    });
    const scaledT = t * this.one;
    const size = normInf(x) + scaledT;
    if (size === 0n) return () => 0;

    const r = multiply(a, this.a, x).map((entry, i) => entry - scaledT * this.b[i]);
    const worst = r.map((entry, i) => (entry > 0n ? (yMin[i] ? -entry : 0n) : yMax[i] ? entry : 0n));
    const total = -norm1(worst);
    return ({ row, sign }) => round('down', (sign > 0 ? r[row] : -r[row]) + total - worst[row], size, this.exponent);
  }
}
