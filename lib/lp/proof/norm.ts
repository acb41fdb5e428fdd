// ‖A‖∞→1 is the largest ‖Ax‖₁ over sign vectors x. That is NP-hard, so only a small matrix gets its exact value.
import type { Program } from '../program.js';
import { goodSigns } from '../solver/signs.js';
import { entriesByColumn, type Sparse, transpose } from '../sparse.js';
import { type Enclosure, enclose, extreme, radius, widen } from './enclosure.js';
import { abs, exact, max, multiply, norm1 } from './exact.js';

/** The most entries that enumeration may visit. */
const ENUMERATION_BUDGET = 2 ** 21;

/** The largest ‖Ax‖₁, through all sign vectors in Gray code order. As x and −x tie, the last sign stays +1. */
function enumerate(a: Sparse, entries: bigint[], columns: number[][]): bigint {
  const product = multiply(a, entries, new Array(a.cols).fill(1n));
  const flips = entries.map((entry) => -2n * entry);
  let norm = norm1(product);
  let best = norm;
  for (let step = 1; step < 2 ** (columns.length - 1); step++) {
    for (const k of columns[31 - Math.clz32(step & -step)]) {
      const i = a.i[k];
      norm -= abs(product[i]);
      product[i] += flips[k];
      norm += abs(product[i]);
      flips[k] = -flips[k];
    }
    best = max(best, norm);
  }
  return best;
}

function matrixNorm(a: Sparse): Enclosure {
  const { ints, exponent } = exact(a.values);
  // A and Aᵀ have the same norm.
  const [{ side, columns }] = [a, transpose(a)]
    .map((side) => ({ side, columns: entriesByColumn(side).filter((column) => column.length > 0) }))
    .sort((one, other) => one.columns.length - other.columns.length);
  // Gray code flips the first columns most often.
  columns.sort((one, other) => one.length - other.length);
  const visits = columns.reduce((sum, column, k) => sum + column.length * 2 ** (columns.length - 2 - k), 0);
  if (visits <= ENUMERATION_BUDGET) return enclose(enumerate(side, ints, columns), exponent);

  const attained = norm1(multiply(a, ints, Array.from(goodSigns(a), BigInt)));
  return { lower: enclose(attained, exponent).lower, upper: enclose(norm1(ints), exponent).upper };
}

function vectorNorm(x: Float64Array): Enclosure {
  const { ints, exponent } = exact(x);
  return enclose(norm1(ints), exponent);
}

/** Encloses ‖d‖ = max(‖A‖∞→1, ‖b‖₁, ‖c‖₁) for all data within the relative uncertainty. */
export function dataNorm({ a, b, c }: Pick<Program, 'a' | 'b' | 'c'>, uncertainty: number): Enclosure {
  return extreme(Math.max, [
    widen(matrixNorm(a), radius(a.values, uncertainty)),
    ...[b, c].map((x) => widen(vectorNorm(x), radius(x, uncertainty))),
  ]);
}
