// Seeded lines of updates, whose solutions are judged against the exact sum of the matrix and all its terms.
import { type Cholesky, cholesky, LapackError, type Qr, qr, type Solution } from 'lapack-native';
import { given, givenVector, plain } from '../linalg/support.js';
import { type Dense, identity, randomMatrices } from './dense.js';
import { bareiss, type Exact, normwiseError, split } from './exact.js';
import type { Precision } from './precisions.js';
import { pick, seeded } from './random.js';

type Integers = bigint[][];

/** The numbers of these trials are multiples of 2^−PLACES. */
const PLACES = 330;

function integerOf(x: number): bigint {
  const [mantissa, exponent] = split(x);
  if (mantissa !== 0n && exponent < -PLACES) throw new RangeError(`${x} has too many places.`);
  return mantissa << BigInt(exponent + PLACES);
}

/** The rows of A·2^PLACES. A complex A becomes a real one of twice the size. */
function integersOf(p: Precision, a: Dense): Integers {
  const width = p.complex ? 2 : 1;
  return Array.from({ length: width * a.rows }, (_, i) =>
    Array.from({ length: width * a.cols }, (_, j) => {
      const { re, im } = a.get(Math.floor(i / width), Math.floor(j / width));
      return integerOf(i % width === j % width ? re : j % width ? -im : im);
    }),
  );
}

const transposed = (a: Integers): Integers => a[0].map((_, j) => a.map((row) => row[j]));
/** A·Bᵀ. */
const inner = (a: Integers, b: Integers): Integers =>
  a.map((x) => b.map((y) => x.reduce((sum, value, k) => sum + value * y[k], 0n)));

/** A + Σ ±u·vᴴ. */
export class ExactSum {
  private rows: Integers;

  constructor(
    private readonly p: Precision,
    a: Dense,
  ) {
    this.rows = integersOf(p, a).map((row) => row.map((x) => x << BigInt(PLACES)));
  }

  add(u: Dense, v: Dense, sign = 1n): void {
    const term = inner(integersOf(this.p, u), integersOf(this.p, v));
    this.rows = this.rows.map((row, i) => row.map((x, j) => x + sign * term[i][j]));
  }

  /** The solution, the least-squares one or the shortest. Nothing below full rank. */
  solve(b: Dense, adjoint = false): Exact | undefined {
    const whole = adjoint ? transposed(this.rows) : this.rows;
    const right = integersOf(this.p, b).map(([x]) => x << BigInt(PLACES));
    // Dropping the power of two that all share keeps the integers short.
    const bits = [...whole.flat(), ...right].reduce((all, x) => all | x, 1n << BigInt(2 * PLACES));
    const system = whole.map((row, i) => [...row, right[i]].map((x) => x / (bits & -bits)));
    const a = system.map((row) => row.slice(0, -1));
    const { complex } = this.p;
    if (a.length === a[0].length) return bareiss(system, complex);
    if (a.length > a[0].length) return bareiss(inner(transposed(a), transposed(system)), complex);
    const z = bareiss(
      inner(a, a).map((row, i) => [...row, system[i][a[0].length]]),
      complex,
    );
    return z && { ...z, numerators: inner([z.numerators], transposed(a))[0] };
  }
}

export interface Verdict {
  /** Infinite if the update or the solve was refused. */
  errorBound: number;
  error: number;
}

const REFUSALS = ['ERR_SINGULAR', 'ERR_NOT_POSITIVE_DEFINITE'];

/** Terms that dwarf A and are taken out again, in units far apart, on a matrix that may be nearly singular. */
export function judgeLine(p: Precision, method: 'cholesky' | 'qr', seed: number): Verdict {
  const random = seeded(seed);
  const { general, vector } = randomMatrices(p, seed);
  const rounded = (a: Dense): Dense => plain(given(p, a));
  const upTo = (most: number): number => 1 + Math.floor(random() * most);
  const n = upTo(p.complex ? 3 : 6);
  const m = method === 'qr' && random() < 0.5 ? upTo(p.complex ? 4 : 7) : n;
  const units = (length: number) => {
    const most = pick(random, [0, 0, p.single ? 10 : 30]);
    const sizes = Array.from({ length }, () => 2 ** Math.round(most * (2 * random() - 1)));
    return (a: Dense): Dense => a.map(({ re, im }, i) => ({ re: re * sizes[i], im: im * sizes[i] }));
  };
  const byCols = units(n);
  const byRows = method === 'qr' ? units(m) : byCols;
  const small = p.eps ** (pick(random, [0, 1, 1.1]) * random());
  const start = method === 'qr' ? general(m, n) : identity(n);
  const a = rounded(byRows(byCols(start.scale(small).T).T));

  const sum = new ExactSum(p, a);
  try {
    let factors: Cholesky | Qr =
      method === 'qr' ? qr(given(p, a), { full: random() < 0.3, pivot: random() < 0.2 }) : cholesky(given(p, a));
    const change = (u: Dense, v: Dense, sign: 1 | -1): void => {
      sum.add(u, v, BigInt(sign));
      factors =
        'q' in factors
          ? factors.update(givenVector(p, u.scale(sign)), givenVector(p, v))
          : factors[sign > 0 ? 'update' : 'downdate'](givenVector(p, v));
    };
    const passing: [Dense, Dense][] = [];
    for (let k = upTo(pick(random, [2, 6, 40])); k > 0; k--) {
      const size = random() < 0.3 ? p.eps ** (-0.6 * random()) : 0;
      const v = rounded(byCols(vector(n).scale(size || 1)));
      const u = method === 'qr' ? rounded(byRows(vector(m).scale(size || 1))) : v;
      change(u, v, 1);
      if (size > 0) passing.push([u, v]);
      if (random() < 0.5) for (const term of passing.splice(0)) change(...term, -1);
    }
    const adjoint = random() < 0.3;
    const b = adjoint ? byCols(vector(n)) : byRows(vector(m));
    const options = { adjoint, onIllConditioned: 'return' } as const;
    const { x, errorBound } = factors.solve(givenVector(p, b), options) as Solution<Float64Array>;
    const exact = sum.solve(b, adjoint);
    return { errorBound, error: exact ? normwiseError(x, exact) : Infinity };
  } catch (error) {
    if (error instanceof LapackError && REFUSALS.includes(error.code)) return { errorBound: Infinity, error: Infinity };
    throw error;
  }
}
