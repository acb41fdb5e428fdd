import type { Program } from '../program.js';
import { type Sparse, SparseBuilder } from '../sparse.js';

/**
 * The constraints Aᵢx (≤, =, ≥) bᵢ, lower ≤ x ≤ upper. Row i's multiplier lies in the box Yᵢ = [yMin[i], yMax[i]]:
 * [−1, 0] for ≤, [−1, 1] for =, [0, 1] for ≥, and [0, 0] for a row that constrains nothing.
 */
export interface System {
  a: Sparse;
  b: Float64Array;
  yMin: Int8Array;
  yMax: Int8Array;
  lower: Float64Array;
  upper: Float64Array;
}

/** The member of the system's family in which y[row] = sign. */
export interface Member {
  row: number;
  sign: 1 | -1;
}

export function primalSystem({ a, b, rowTypes, lower, upper }: Program): System {
  const yMin = Int8Array.from(rowTypes, (type) => (type === '>=' ? 0 : -1));
  const yMax = Int8Array.from(rowTypes, (type) => (type === '<=' ? 0 : 1));
  return { a, b, yMin, yMax, lower, upper };
}

/**
 * The dual's constraints, in p = −y: the reduced cost (Aᵀp + c)ⱼ may be positive only where lⱼ is finite, and negative
 * only where uⱼ is. Their distance to infeasibility is ρD, so one algorithm serves both distances.
 */
export function dualSystem({ a, c, rowTypes, lower, upper }: Program): System {
  const yMin = Int8Array.from(lower, (l) => (l > -Infinity ? 0 : -1));
  const yMax = Int8Array.from(upper, (u) => (u < Infinity ? 0 : 1));
  const transposed = new SparseBuilder();
  for (const [k, j] of a.j.entries()) if (yMin[j] < yMax[j]) transposed.add(j, a.i[k], a.values[k]);
  return {
    a: transposed.build(a.cols, a.rows),
    b: c.map((cost, j) => (yMin[j] < yMax[j] ? -cost : 0)),
    yMin,
    yMax,
    lower: Float64Array.from(rowTypes, (type) => (type === '<=' ? 0 : -Infinity)),
    upper: Float64Array.from(rowTypes, (type) => (type === '>=' ? 0 : Infinity)),
  };
}

/** The family, with the rows of least weight first: they tend to be nearest, which lets the others stop early. */
export function members({ a, b, yMin, yMax }: System): Member[] {
  const sums = new Float64Array(a.rows);
  for (let k = 0; k < a.i.length; k++) sums[a.i[k]] += Math.abs(a.values[k]);
  const weight = sums.map((sum, i) => Math.max(sum, Math.abs(b[i])));
  return Array.from(b.keys())
    .sort((i, k) => weight[i] - weight[k])
    .flatMap((row) => [yMin[row], yMax[row]].filter(Boolean).map((sign) => ({ row, sign: sign as 1 | -1 })));
}
