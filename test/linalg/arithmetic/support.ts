// The same matrix in each storage, and small integers, on which every sum and product is exact.
import { BandMatrix, ComplexVector, Matrix } from 'lapack-native';
import { Dense } from '../../support/dense.js';
import type { Precision } from '../../support/precisions.js';
import { seeded } from '../../support/random.js';
import { given } from '../support.js';

/** Entries from ±1 to ±9 in each part. */
export function integers(p: Precision, rows: number, cols: number, seed = 1): Dense {
  const random = seeded(seed + 31 * rows + cols);
  const digit = (): number => (random() < 0.5 ? -1 : 1) * (1 + Math.floor(9 * random()));
  return new Dense(rows, cols, () => ({ re: digit(), im: p.complex ? digit() : 0 }));
}

export const layouts = (p: Precision, a: Dense): Matrix[] => [given(p, a), given(p, a.T).T];

/** The band of `a`, with NaN in the corners of its storage, which nothing may read. */
export function givenBand(p: Precision, a: Dense, kl: number, ku: number): BandMatrix {
  const band = BandMatrix.zeros({ rows: a.rows, cols: a.cols, kl, ku }, { dtype: p.dtype });
  band.data.fill(Number.NaN);
  a.band(kl, ku).map((z, i, j) => band.set(i, j, z).rows);
  return band;
}

/** The parts of all entries by columns, to compare exactly but for the sign of zero. */
export function parts(a: Dense | Matrix | BandMatrix | ComplexVector | Float32Array | Float64Array): number[] {
  if (a instanceof Dense) return a.entries.flatMap(({ re, im }) => [re + 0, im + 0]);
  const { data } = 'rows' in a ? Matrix.from(a, { dtype: 'complex128' }) : ComplexVector.from(a);
  return Array.from(data, (x) => x + 0);
}

/** The first place at which two results differ by more than `tolerance`, or −1. */
export function firstDifference(x: number[], y: number[], tolerance = 0): number {
  if (x.length !== y.length) return Math.min(x.length, y.length);
  return x.findIndex((value, k) => !Object.is(value, y[k]) && !(Math.abs(value - y[k]) <= tolerance));
}
