import { type Sparse, transpose } from '../sparse.js';

/** x·2^exponent, also where 2^exponent is beyond the range of a double. */
export function ldexp(x: number, exponent: number): number {
  const step = Math.max(-1000, Math.min(1000, exponent));
  return step === 0 ? x : ldexp(x * 2 ** step, exponent - step);
}

/** A line's largest entry ends up at most this many bits above 1; what is far below it matters least. */
const HEADROOM = 15;

/** The powers of two that centre each column's magnitudes on 1, once the rows are scaled by 2^rowShifts. */
export function columnShifts({ cols, i, j, values }: Sparse, rowShifts: Int32Array): Int32Array {
  const least = new Float64Array(cols).fill(Infinity);
  const most = new Float64Array(cols).fill(-Infinity);
  for (let k = 0; k < values.length; k++) {
    const magnitude = Math.log2(Math.abs(values[k])) + rowShifts[i[k]];
    least[j[k]] = Math.min(least[j[k]], magnitude);
    most[j[k]] = Math.max(most[j[k]], magnitude);
  }
  // An empty column gives NaN, which is stored as 0.
  return Int32Array.from(most, (top, k) => -Math.round(Math.max((top + least[k]) / 2, top - HEADROOM)));
}

/** The rows' powers of two in a geometric equilibration. */
export function rowShifts(matrix: Sparse): Int32Array {
  let shifts: Int32Array = new Int32Array(matrix.rows);
  for (let pass = 0; pass < 4; pass++) shifts = columnShifts(transpose(matrix), columnShifts(matrix, shifts));
  return shifts;
}
