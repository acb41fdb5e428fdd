// Systems far beyond the working precision, and the verdict of exact arithmetic on their solutions.
import { type DType, LapackError, lu, Matrix, qr, solve, type VectorLike } from 'lapack-native';
import { createData, isSingle, widthOf } from '../../lib/matrix/dtype.js';
import { vectorOf } from '../../lib/matrix/input.js';
import { toVector } from '../../lib/matrix/output.js';
import { type Exact, logSizes, normwiseError, toIntegers } from './exact.js';
import { ADVERSARIES, adversary } from './exact-adversaries.js';
import { randomSystem, type System } from './exact-systems.js';
import { pick, type Random } from './random.js';

export type Gaussian = [re: bigint, im: bigint];

export const times = ([a, b]: Gaussian, [c, d]: Gaussian): Gaussian => [a * c - b * d, a * d + b * c];
export const minus = ([a, b]: Gaussian, [c, d]: Gaussian): Gaussian => [a - c, b - d];

/**
 * A = L·U for unit triangles of random integers, so that det A = 1 and x is known exactly at any order. Their entries are
 * at most `size`, and a share `density` of them is drawn. The condition number grows exponentially with the order.
 */
export function unimodular(random: Random, n: number, dtype: DType, size: number, density = 1) {
  const width = widthOf(dtype);
  const whole = (most: number) => Math.floor((2 * most + 1) * random()) - most;
  const draw = (): number[] => [whole(size), width === 2 ? whole(size) : 0];
  const triangle = (from: (i: number) => number, count: (i: number) => number) =>
    Array.from({ length: n }, (_, i) =>
      Array.from({ length: count(i) }, (_, k) => from(i) + k).flatMap((j) =>
        random() < density ? [[j, ...draw()]] : [],
      ),
    );
  const lower = triangle(
    () => 0,
    (i) => i,
  );
  const upper = triangle(
    (i) => i + 1,
    (i) => n - 1 - i,
  );
  const data = createData(dtype, n * n);
  for (let i = 0; i < n; i++) {
    for (const [k, a, b] of [...lower[i], [i, 1, 0]]) {
      for (const [j, c, d] of [...upper[k], [k, 1, 0]]) {
        data[width * (i + j * n)] += a * c - b * d;
        if (width === 2) data[2 * (i + j * n) + 1] += a * d + b * c;
      }
    }
  }
  const b = createData(dtype, n).map(() => whole(1000));
  const x = Array.from(
    { length: n },
    (_, i): Gaussian => [BigInt(b[width * i]), BigInt(width === 2 ? b[2 * i + 1] : 0)],
  );
  const substitute = (i: number, row: number[][]) => {
    for (const [j, re, im] of row) x[i] = minus(x[i], times([BigInt(re), BigInt(im)], x[j]));
  };
  for (let i = 0; i < n; i++) substitute(i, lower[i]);
  for (let i = n - 1; i >= 0; i--) substitute(i, upper[i]);
  const exact: Exact = { numerators: x.flatMap((z) => z.slice(0, width)), denominator: 1n, complex: width === 2 };
  return { a: Matrix.wrap(data, n, n, { dtype }), b: toVector(b, dtype), exact };
}

/** Foster's and Wilkinson's matrices, whose pivots grow like 2ⁿ, with a last column and a b that are random. */
export function growing(random: Random, n: number, dtype: DType): System {
  const h = pick(random, [0, 2 / 3, 0.3 + random() / 3]);
  const foster = (i: number, j: number) => (j === 0 ? (i ? -h / 2 : 1) : j < i ? -h : j === i ? 1 - h / 2 : 0);
  const entry = (i: number, j: number) =>
    h > 0 ? foster(i, j) - (j === n - 1 ? 1 / 6 : 0) : j === n - 1 ? random() : i === j ? 1 : i > j ? -1 : 0;
  const width = widthOf(dtype);
  const data = createData(dtype, n * n).map((_, k) => entry(Math.floor(k / width) % n, Math.floor(k / width / n)));
  return { a: Matrix.wrap(data, n, n, { dtype }), b: toVector(createData(dtype, n).map(random), dtype) };
}

export const HARD_FAMILIES = [...ADVERSARIES, 'unimodular', 'rounded'] as const;

export function hardSystem(random: Random, family: (typeof HARD_FAMILIES)[number], n: number, dtype: DType): System {
  if (family === 'unimodular')
    return unimodular(random, n, dtype, Math.ceil((isSingle(dtype) ? 500 : 1e7) ** random()));
  if (family !== 'rounded') return adversary(random, family, n, dtype);
  const condition = 10 ** ((isSingle(dtype) ? 5 : 13) + 8 * random());
  return randomSystem(random, {
    n,
    dtype,
    condition,
    scaling: pick(random, [0, 8]),
    solutionSpan: pick(random, [undefined, 20]),
  });
}

/** The system in the last corner of an identity, with one tiny entry that joins the two. A large one is then cut. */
export function embedded({ a, b }: System, n: number, tiny: number): System {
  const [width, { dtype, rows: m }] = [widthOf(a.dtype), a];
  const whole = Matrix.identity(n, { dtype });
  for (let j = 0; j < m; j++) {
    whole.data.set(a.data.subarray(width * m * j, width * m * (j + 1)), width * (n * (n - m + j) + n - m));
  }
  whole.data[width * (n - 1)] = tiny;
  const data = createData(dtype, n).fill(1);
  data.set(vectorOf(b, 'b').data, width * (n - m));
  return { a: whole, b: toVector(data, dtype) };
}

/** The sign of value − numerator / denominator. */
function compare(value: number, numerator: bigint, denominator: bigint): number {
  if (!Number.isFinite(value)) return Math.sign(value);
  const { integers, exponent } = toIntegers([value]);
  return Math.sign(Number(integers[0] * denominator - (numerator << BigInt(-exponent))));
}

export type Claim = { x: VectorLike; lower?: VectorLike; upper?: VectorLike; errorBound: number };

/** Whether the bound holds, and the enclosure, if there is one, holds both x and the exact solution. */
export function isTrue(claim: Claim, exact: Exact): boolean {
  // The true error is itself rounded.
  if (!(normwiseError(claim.x, exact) * (1 - 2 ** -51) <= claim.errorBound)) return false;
  if (!claim.lower || !claim.upper) return true;
  const [x, lower, upper] = [claim.x, claim.lower, claim.upper].map((v) => vectorOf(v, 'v').data);
  const side = (bound: number, k: number) => compare(bound, exact.numerators[k], exact.denominator);
  return x.every((part, k) => side(lower[k], k) <= 0 && side(upper[k], k) >= 0 && lower[k] <= part && part <= upper[k]);
}

export function unless<T>(code: string, attempt: () => T): T | undefined {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof LapackError && error.code === code) return undefined;
    throw error;
  }
}

/** 'true' has every digit, and 'refused' lacks some for no good reason. */
export type Verdict = 'true' | 'singular' | 'outOfRange' | 'refused' | 'false';

const ESCALATE = { onIllConditioned: 'escalate' } as const;

function adjointOf({ data, rows, dtype }: Matrix): Matrix {
  const conjugate = data.map((part, k) => (k % widthOf(dtype) === 1 ? -part : part));
  return Matrix.wrap(conjugate, rows, rows, { dtype, layout: 'row' });
}

const SOLVERS = {
  solve: ({ a, b }) => solve(a, b, ESCALATE),
  verified: ({ a, b }) => solve(a, b, { ...ESCALATE, accuracy: 'verified' }),
  kept: ({ a, b }) => qr(a).solve(b, ESCALATE),
  adjoint: ({ a, b }) => lu(adjointOf(a)).solve(b, { ...ESCALATE, adjoint: true, accuracy: 'verified' }),
} satisfies Record<string, (system: System) => Claim & { digits: number }>;

export const WAYS = Object.keys(SOLVERS) as (keyof typeof SOLVERS)[];

export function judgeEscalation(system: System, exact: Exact | undefined, way: keyof typeof SOLVERS): Verdict {
  const claim = unless('ERR_SINGULAR', () => unless('ERR_NOT_VERIFIED', () => SOLVERS[way](system)));
  if (!exact) return claim ? 'false' : 'singular';
  if (claim && !isTrue(claim, exact)) return 'false';
  const single = isSingle(system.a.dtype);
  if (claim?.digits === (single ? 7 : 15)) return 'true';
  return Math.abs(Math.max(...logSizes(exact))) >= (single ? 120 : 1016) ? 'outOfRange' : 'refused';
}
