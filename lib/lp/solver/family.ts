import { type Dyadics, max, normInf } from '../proof/exact.js';
import type { Member, System } from '../proof/system.js';
import { type Sparse, SparseBuilder } from '../sparse.js';
import { refine } from './refine.js';
import { columnShifts, ldexp, rowShifts } from './scaling.js';
import type { Simplex, SimplexFactory, Task } from './simplex.js';

/** Integers proportional to a solution (y, s) of a member, and others proportional to its duals (x, t). */
export interface Guess {
  y: bigint[];
  s: bigint[];
  x: bigint[];
  t: bigint;
  /** About how many bits of them are right. */
  bits: number;
}

/** Integers proportional to the entries times 2^shifts. */
function unscale({ ints }: Dyadics, shifts: Int32Array): bigint[] {
  const least = shifts.reduce((a, b) => Math.min(a, b));
  return ints.map((entry, k) => entry && entry << BigInt(shifts[k] - least));
}

/** The power of two beyond which a bound, such as 1e30, is a stand-in for infinity that would only upset the solver. */
function farExponent({ a, b }: System): number {
  const [top, bottom] = [b, a.values].map((x) =>
    Math.log2(x.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0)),
  );
  return 66 + (top > bottom && bottom > -Infinity ? Math.ceil(top - bottom) : 0);
}

/**
 * The solver's view of a family. Its members share one matrix and differ in the bounds of y:
 *
 *     minimise γ   subject to   Aᵀy + s⁺ − s⁻ + h⁺ − h⁻ = 0,   −bᵀy − lᵀs⁺ + uᵀs⁻ ≤ γ,   Σ(h⁺ + h⁻) ≤ γ
 *
 * The columns are y, γ, the slacks of the two inequalities, and then s± and h±.
 */
export class Family {
  private readonly matrix: Sparse;
  private readonly rowShifts: Int32Array;
  private readonly columnShifts: Int32Array;
  private readonly sColumns: { column: number; j: number; sign: bigint }[] = [];
  private readonly simplex: Simplex;
  /** The exponent from which bounds were hidden from the solver, if any were. */
  private readonly hiddenFrom?: bigint;

  constructor(
    private readonly system: System,
    createSimplex: SimplexFactory,
  ) {
    const { a, b, lower, upper } = system;
    const [gapRow, normRow] = [a.cols, a.cols + 1];
    const builder = new SparseBuilder();
    for (let k = 0; k < a.i.length; k++) builder.add(a.j[k], a.i[k], a.values[k]);
    for (let i = 0; i < a.rows; i++) builder.add(gapRow, i, -b[i]);
    // Only A and b set the rows' scales, since a bound may be a stand-in for infinity.
    this.rowShifts = rowShifts(builder.build(a.cols + 2, a.rows));
    this.rowShifts[normRow] = this.rowShifts.slice(0, a.cols).sort()[a.cols >> 1] ?? 0;

    const far = farExponent(system);
    let cols = a.rows;
    const addColumn = (...entries: [row: number, value: number][]) => {
      for (const [row, value] of entries) builder.add(row, cols, value);
      return cols++;
    };
    addColumn([gapRow, -1], [normRow, -1]);
    addColumn([gapRow, 1]);
    addColumn([normRow, 1]);
    for (let j = 0; j < a.cols; j++) {
      for (const sign of [1, -1]) {
        const price = sign > 0 ? -lower[j] : upper[j];
        if (price < 2 ** far) {
          this.sColumns.push({ column: addColumn([j, sign], [gapRow, price]), j, sign: BigInt(sign) });
        } else if (price < Infinity) this.hiddenFrom = BigInt(far);
        // Where s does the same for nothing, h is never needed.
        if (price > 0) addColumn([j, sign], [normRow, 1]);
      }
    }

    const matrix = builder.build(a.cols + 2, cols);
    this.columnShifts = columnShifts(matrix, this.rowShifts);
    const shift = (k: number) => this.rowShifts[matrix.i[k]] + this.columnShifts[matrix.j[k]];
    this.matrix = { ...matrix, values: matrix.values.map((value, k) => ldexp(value, shift(k))) };
    // Were the solver to lose an entry of γ, it would find members infeasible. Refinement makes up for the change.
    const values = this.matrix.values.map((value, k) => (matrix.j[k] === a.rows ? Math.min(value, -1e-6) : value));
    this.simplex = createSimplex({ ...this.matrix, values });
  }

  /** The member, in units that make its fixed entry ±1. The rest of y keeps only its signs, which solves faster. */
  private task({ row, sign }: Member, cutoff: number): Task {
    const { yMin, yMax, a } = this.system;
    const { rows, cols } = this.matrix;
    const gamma = a.rows;
    const cost = new Float64Array(cols);
    const lower = new Float64Array(cols);
    const upper = new Float64Array(cols).fill(Infinity);
    for (let i = 0; i < a.rows; i++) {
      lower[i] = yMin[i] && -Infinity;
      upper[i] = yMax[i] && Infinity;
    }
    lower[row] = upper[row] = sign;
    cost[gamma] = 1;
    const scaledCutoff = ldexp(cutoff, this.columnShifts[row] - this.columnShifts[gamma]);
    return { cost, rhs: new Float64Array(rows), lower, upper, cutoff: scaledCutoff };
  }

  /** Ever better guesses at a member. The first may be good only for showing that it is above `cutoff`. */
  *guesses(member: Member, cutoff: number): Generator<Guess> {
    const { rows, cols } = this.system.a;
    for (const { primal, dual, zoom } of refine(this.matrix, this.simplex, this.task(member, cutoff))) {
      const v = unscale(primal, this.columnShifts);
      const s = new Array<bigint>(cols).fill(0n);
      for (const { column, j, sign } of this.sColumns) if (v[column]) s[j] += sign * v[column];
      const duals = unscale(dual, this.rowShifts).map((entry) => -entry << (this.hiddenFrom ?? 0n));
      const x = duals.slice(0, cols);
      // A little more t brings x within t times the hidden bounds.
      const t = this.hiddenFrom ? max(duals[cols], normInf(x) >> this.hiddenFrom) : duals[cols];
      yield { y: v.slice(0, rows), s, x, t, bits: zoom + 30 };
    }
  }

  dispose(): void {
    this.simplex.dispose();
  }
}
