// The columns of a polynomial fit in doubled precision, as powers of each variable's distance from a centre. They span
// what the plain powers span, and are far from dependent even where those, as of years, are nearly so.
import { type Doubled, doubled, plus, times } from '../../linalg/arithmetic/doubled.js';
import { timesPowerOfTwo } from '../../linalg/arithmetic/scaling.js';
import { largestOf } from '../../matrix/dense.js';

/** `values` are those of the source times 2^−`exponent`, and at most 1 in size. */
export interface Normalised {
  readonly values: Float64Array;
  readonly exponent: number;
}

export function normalised(source: Float64Array): Normalised {
  const largest = largestOf(source);
  const exponent = largest === 0 ? 0 : Math.floor(Math.log2(largest)) + 1;
  return { values: source.map((value) => timesPowerOfTwo(value, -exponent)), exponent };
}

/** A column is the one before it times t = (u − centre)·stretch, where u is the normalised variable. */
interface Column extends Normalised {
  readonly power: number;
  readonly centre: number;
  readonly stretch: number;
}

/** A variable whose values agree more closely than this is constant. */
const LEAST_SPREAD = 2 ** -60;
const [ZERO, ONE] = [doubled(0), doubled(1)];

export class Basis {
  private readonly columns: Column[] = [];
  /** Without a constant, each variable's first column is u itself. */
  private readonly hasConstant: boolean;

  /** `variable(j)` gives the values behind a column j whose power is 1. */
  constructor(powers: readonly number[], variable: (j: number) => Float64Array, centreOf: (u: Float64Array) => number) {
    this.hasConstant = powers[0] === 0;
    let shared = { values: new Float64Array() as Float64Array, exponent: 0, centre: 0, stretch: 1 };
    powers.forEach((power, j) => {
      if (power === 1) {
        const u = normalised(variable(j));
        const centre = centreOf(u.values);
        const spread = u.values.reduce((most, value) => Math.max(most, Math.abs(value - centre)), LEAST_SPREAD);
        shared = { ...u, centre, stretch: timesPowerOfTwo(1, -Math.ceil(Math.log2(spread))) };
      }
      this.columns.push({ ...shared, power });
    });
  }

  /** The entries of row `i`. */
  row(i: number): Doubled[] {
    let [entry, t] = [ONE, ONE];
    return this.columns.map(({ power, values, centre, stretch }) => {
      if (power === 1) {
        t = doubled(values[i] * stretch, -centre * stretch);
        entry = this.hasConstant ? t : doubled(values[i]);
      } else if (power > 1) entry = times(entry, t);
      return entry;
    });
  }

  /** The power of two by which the plain power in column j exceeds that of the normalised variable. */
  exponentOf(j: number): number {
    return this.columns[j].power * this.columns[j].exponent;
  }

  /** The matrix, by rows, that turns coefficients of these columns into those of the plain powers of u. */
  toPowers(): Doubled[][] {
    const matrix = this.columns.map(() => this.columns.map(() => ZERO));
    let polynomial = [ONE];
    this.columns.forEach(({ power, centre, stretch }, j) => {
      const [slope, offset] = [doubled(stretch), doubled(-centre * stretch)];
      const lower = polynomial;
      if (power === 1) polynomial = this.hasConstant ? [offset, slope] : [ZERO, ONE];
      else if (power > 1)
        polynomial = [...lower, ZERO].map((c, k) => plus(times(c, offset), times(lower[k - 1] ?? ZERO, slope)));
      polynomial.forEach((c, k) => {
        if (k > 0 || this.hasConstant) matrix[k === 0 ? 0 : j - power + k][j] = c;
      });
    });
    return matrix;
  }
}
