// Every way into the solver. Each is given A, and then answers A·X = B for several B and options.
import { type BandMatrix, cholesky, ldl, lstsq, lu, type Matrix, qr, type SolveOptions, solve } from 'lapack-native';
import type { FloatArray } from '../../../lib/arrays.js';
import { widthOf } from '../../../lib/matrix/dtype.js';
import { columnOf } from '../exact-systems.js';
import { pick, type Random } from '../random.js';
import { adjointOf, bandOf, bandwidthsOf, byRows, gather, interleaved, rearranged } from './storage.js';

export type Options = Omit<SolveOptions<'auto' | 'extra' | 'verified'>, 'structure'>;

/** What a way claims. Its arrays hold the solution of each column of B, or several copies of it in a row. */
export interface Claim {
  x: FloatArray;
  errorBound: number;
  lower?: FloatArray;
  upper?: FloatArray;
}

export type Solver = (b: Matrix, options: Options) => Claim;
type Way = (a: Matrix, random: Random) => Solver;
type Stored = FloatArray | { data: FloatArray };
type Result = { x: Stored; errorBound?: number; lower?: Stored; upper?: Stored };

/** One column is given as a vector, which has paths of its own. */
const operandOf = (b: Matrix) => (b.cols === 1 ? columnOf(b, 0) : b);

function claimOf({ x, errorBound = Infinity, lower, upper }: Result, arrange = (data: FloatArray) => data): Claim {
  const dataOf = (stored: Stored) => arrange('data' in stored ? stored.data : stored);
  return { x: dataOf(x), errorBound, ...(lower && upper && { lower: dataOf(lower), upper: dataOf(upper) }) };
}

const once =
  (a: Matrix | BandMatrix, more?: SolveOptions<never>): Solver =>
  (b, options) =>
    claimOf(solve(a, operandOf(b), { ...options, ...more }));

const FACTORIZATIONS = { lu, cholesky, ldl, qr, 'pivoted qr': (a: Matrix | BandMatrix) => qr(a, { pivot: true }) };
type Factor = (a: Matrix | BandMatrix) => Pick<ReturnType<typeof lu>, 'solve'>;

function kept(factor: Factor, a: Matrix | BandMatrix, adjoint: boolean): Solver {
  const factors = factor(a);
  return (b, options) => claimOf(factors.solve(operandOf(b), { ...options, adjoint }));
}

/** A band is kept narrow only if it is 16 times as long as it is wide, so copies of A make it that long. */
function inLongBand(a: Matrix, solverOf: (band: BandMatrix) => Solver): Solver {
  const { kl, ku } = bandwidthsOf(a);
  const [n, copies] = [a.rows, Math.ceil((16 * (kl + ku + 1) + 1) / a.rows)];
  const solver = solverOf(bandOf(a, copies));
  return (b, options) =>
    solver(
      rearranged(b, n * copies, b.cols, (i, j) => (i % n) + j * n),
      options,
    );
}

/** A full matrix of at least this order, in which the condition is estimated and the blocked routines run. */
function inLargeMatrix(a: Matrix, order: number): Solver {
  const [n, copies] = [a.rows, Math.ceil(order / a.rows)];
  const large = interleaved(a, copies);
  return (b, options) => {
    const right = rearranged(b, n * copies, b.cols, (i, j) => Math.floor(i / copies) + j * n);
    const from = (k: number) => k - (k % (n * copies)) + (k % n) * copies + (Math.floor(k / n) % copies);
    const arrange = (data: FloatArray) => gather({ data, dtype: b.dtype }, n * copies * b.cols, from);
    return claimOf(solve(large, operandOf(right), options), arrange);
  };
}

/** Each equation twice, with b + d and b − d on the right: the fit is still A⁻¹·b, and its residual is d. */
function tall(a: Matrix, random: Random, solverOf: (a: Matrix) => Solver): Solver {
  const n = a.rows;
  const twice = (m: Matrix) => rearranged(m, 2 * n, m.cols, (i, j) => (i % n) + j * n);
  const solver = solverOf(twice(a));
  return (b, options) => {
    const [right, length, share] = [twice(b), n * widthOf(b.dtype), pick(random, [0, 0.3, 1])];
    const doubled = right.data.map((value) => 2 * value);
    for (let k = 0; k < doubled.length; k++) {
      if (k % (2 * length) >= length || !Number.isFinite(doubled[k]) || random() >= share) continue;
      [right.data[k], right.data[k + length]] = random() < 0.5 ? [doubled[k], 0] : [0, doubled[k]];
    }
    return solver(right, options);
  };
}

const fitted =
  (a: Matrix): Solver =>
  (b, { accuracy }) =>
    claimOf(lstsq(a, operandOf(b), { accuracy }));

function structuresOf(a: Matrix) {
  const { kl, ku } = bandwidthsOf(a);
  return [
    ...(['lu', 'qr', 'banded', 'cholesky', 'ldl'] as const),
    ...(Math.max(kl, ku) <= 1 ? (['tridiagonal'] as const) : []),
    ...(Math.min(kl, ku) === 0 ? (['triangular'] as const) : []),
  ];
}

const anyFactor = (random: Random): Factor => pick<Factor>(random, [lu, lu, cholesky, ldl, qr]);

export const WAYS: Record<string, Way> = {
  solve: (a) => once(a),
  'solve by rows': (a) => {
    const matrix = byRows(a);
    return (b, options) => claimOf(solve(matrix, byRows(b), options));
  },
  'solve with a structure': (a, random) => once(a, { structure: pick(random, structuresOf(a)) }),
  'solve of a band': (a) => once(bandOf(a)),
  ...Object.fromEntries(
    Object.entries<Factor>(FACTORIZATIONS).flatMap(([name, factor]): [string, Way][] => [
      [name, (a, random) => kept(factor, random() < 0.2 ? pick(random, [byRows, bandOf])(a) : a, false)],
      [`${name}, adjoint`, (a) => kept(factor, adjointOf(a), true)],
    ]),
  ),
  'square lstsq': fitted,
  'tall lstsq': (a, random) => tall(a, random, fitted),
  'tall qr': (a, random) => tall(a, random, (twice) => kept(qr, twice, false)),
};

/** Ways that enlarge A, each with the share that it gets of the small matrices. */
export const COSTLY_WAYS: Record<string, [share: number, Way]> = {
  'solve of a long band': [1 / 8, (a) => inLongBand(a, once)],
  'factors of a long band': [1 / 8, (a, random) => inLongBand(a, (band) => kept(anyFactor(random), band, false))],
  'factors of a long band, adjoint': [
    1 / 8,
    (a, random) => inLongBand(adjointOf(a), (band) => kept(anyFactor(random), band, true)),
  ],
  'solve at order 20': [1 / 8, (a) => inLargeMatrix(a, 20)],
  'solve at order 240': [1 / 200, (a) => inLargeMatrix(a, 240)],
  'solve at order 760': [1 / 2000, (a) => inLargeMatrix(a, 760)],
};
