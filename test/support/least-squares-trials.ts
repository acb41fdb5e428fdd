// Families of least-squares problems that strain the bounds, and their judgement by exact arithmetic.
import { ComplexVector, type DType, LapackError, lstsq, Matrix, qr, type VectorLike } from 'lapack-native';
import { createData, epsOf, isComplex, isSingle } from '../../lib/matrix/dtype.js';
import { vectorOf } from '../../lib/matrix/input.js';
import { type Exact, normwiseError, toIntegers } from './exact.js';
import { exactFit, exactShortest } from './exact-fit.js';
import { pick, type Random } from './random.js';

/** A is never wide. */
export interface Trial {
  a: Matrix;
  b: VectorLike;
  weights?: number[];
}

type Entry = (i: number, j: number) => number;

function toolsOf(random: Random, dtype: DType) {
  const width = isComplex(dtype) ? 2 : 1;
  const between = (least: number, most: number) => least + Math.floor(random() * (most - least + 1));
  const signed = () => 2 * random() - 1;
  const n = between(1, width === 2 ? 3 : 5);
  const dataOf = (m: number, cols: number, entry: Entry) =>
    createData(dtype, m * cols).map((_: number, k: number) =>
      entry(Math.floor(k / width) % m, Math.floor(k / width / m)),
    );
  return {
    n,
    m: n + between(0, 5),
    between,
    signed,
    eps: epsOf(dtype),
    /** The exponents of the largest and of the least number. */
    top: isSingle(dtype) ? 127 : 1023,
    bottom: isSingle(dtype) ? -149 : -1074,
    powers: (length: number, most: number) => Array.from({ length }, () => 2 ** Math.round(most * signed())),
    /** `entry` is called for the real and for the imaginary part. */
    matrix: (m: number, entry: Entry): Matrix => Matrix.wrap(dataOf(m, n, entry), m, n, { dtype } as never),
    vector: (m: number, entry: Entry): VectorLike =>
      width === 2 ? ComplexVector.wrap(dataOf(m, 1, entry)) : dataOf(m, 1, entry),
  };
}
type Tools = ReturnType<typeof toolsOf>;

/** A·x for a random real x, plus `noise(i)` times a random number. */
function nearRange(
  { vector, signed, n }: Tools,
  a: Matrix,
  noise: (i: number) => number,
  sizes?: number[],
): VectorLike {
  const x = Array.from({ length: n }, (_, j) => signed() / (sizes?.[j] ?? 1));
  const height = a.data.length / n;
  let k = -1;
  return vector(a.rows, (i) => {
    k++;
    return x.reduce((sum, value, j) => sum + a.data[k + j * height] * value, noise(i) * signed());
  });
}

/** Up to all rows are heavy, by up to 2^`most`, and some entries are zero. */
function stiff(t: Tools, random: Random, most: number, inWeights: boolean): Trial {
  const heavy = Math.round(most * random() ** 2);
  const levels = pick(random, [
    () => (random() < 0.3 ? heavy : 0),
    () => heavy * random(),
    () => (random() < 0.8 ? heavy : 0),
  ]);
  const sizes = Array.from({ length: t.m }, () => 2 ** (levels() - heavy / 2));
  const rows = sizes.map((size) => (inWeights ? 1 : size));
  const [cols, zeros] = [t.powers(t.n, pick(random, [0, 0, t.top / 4])), pick(random, [0, 0, 0.25])];
  const a = t.matrix(t.m, (i, j) => (random() < zeros ? 0 : t.signed() * rows[i] * cols[j]));
  const noise = pick(random, [0, 1e-3, 1]);
  const b = nearRange(t, a, (i) => noise * rows[i], cols);
  return inWeights
    ? { a, b, weights: sizes.map((size) => (random() < 0.05 ? 0 : size * size * (1 + random()))) }
    : { a, b };
}

/** The columns lie near one line, as near as eps to the power `most`. */
function nearLine(t: Tools, random: Random, m: number, most: number): Trial {
  const spread = Array.from({ length: t.n }, () => t.eps ** (most * random()));
  const [line, cols] = [Array.from({ length: m }, t.signed), t.powers(t.n, pick(random, [0, 40]))];
  const a = t.matrix(m, (i, j) => (line[i] + spread[j] * t.signed()) * cols[j]);
  const noise = pick(random, [0, 1e-8, 1, 1e4]);
  return { a, b: nearRange(t, a, () => noise, random() < 0.5 ? cols : undefined) };
}

export const FAMILIES = {
  'ill-conditioned': (t, random) => nearLine(t, random, t.m, 1.1),
  /** Long enough for `qr` to take Cholesky QR, on both sides of the condition at which that fails. */
  'long ill-conditioned': (t, random) => nearLine(t, random, Math.ceil(2048 / t.n) + t.between(0, 40), 0.7),
  'whole range'(t, random) {
    const span = pick(random, [30, 200, 2100]);
    const around = (centre: number) => () =>
      random() < 0.1 ? 0 : t.signed() * 2 ** Math.max(t.bottom, Math.min(t.top, centre + t.between(-span, span) / 2));
    const centre = () => pick(random, [t.bottom + 20, 0, t.top - 10, t.between(t.bottom, t.top)]);
    const [middle, weighted] = [centre(), random() < 0.25];
    const weights = Array.from(
      { length: t.m },
      () => random() * 2 ** Math.max(-1074, Math.min(1023, t.between(-span, span))),
    );
    return {
      a: t.matrix(t.m, around(middle)),
      b: t.vector(t.m, around(random() < 0.7 ? middle : centre())),
      ...(weighted && { weights }),
    };
  },
  /** A few rows, each repeated many times, so that the rounding errors of a column all fall the same way. */
  'long equal columns'(t, random) {
    const [run, spread] = [t.between(40, 400), t.eps ** (0.7 * random())];
    const runs = t.n + 2;
    const values = Array.from({ length: runs * (t.n + 1) }, (_, k) =>
      k < runs * t.n ? 0.1 + spread * t.signed() : t.signed(),
    );
    const entry: Entry = (i, j) => values[Math.floor(i / run) + j * runs];
    const weights = Array.from({ length: runs * run }, (_, i) => 0.3 + entry(i, t.n) ** 2);
    return {
      a: t.matrix(runs * run, entry),
      b: t.vector(runs * run, (i) => entry(i, t.n)),
      ...(random() < 0.3 && { weights }),
    };
  },
  'weighted rows': (t, random) => stiff(t, random, 0.85 * t.top, false),
  weights: (t, random) => stiff(t, random, 850, true),
  /** Often exactly dependent, consistent or orthogonal, with heavy rows that are equal. */
  'small integers'(t, random) {
    const rows = Array.from({ length: t.m }, () => (random() < 0.3 ? 2 ** t.between(0, 100) : 1));
    const [cols, most] = [t.powers(t.n, pick(random, [0, 20])), t.between(1, 2)];
    const entry: Entry = (i, j) => t.between(-most, most) * rows[i] * cols[j];
    return { a: t.matrix(t.m, entry), b: t.vector(t.m, entry) };
  },
} satisfies Record<string, (t: Tools, random: Random) => Trial>;

export const trialOf = (family: keyof typeof FAMILIES, random: Random, dtype: DType): Trial =>
  FAMILIES[family](toolsOf(random, dtype), random);

/** Whether each part of the exact solution lies between its bounds. */
export function encloses(lower: VectorLike, upper: VectorLike, { numerators, denominator }: Exact): boolean {
  const beside = (bounds: VectorLike, sign: 1 | -1) =>
    vectorOf(bounds, 'bounds').data.every((bound: number, k: number) => {
      if (!Number.isFinite(bound)) return bound === sign * Infinity;
      const { integers, exponent } = toIntegers([bound]);
      return BigInt(sign) * (integers[0] * denominator - (numerators[k] << BigInt(-exponent))) >= 0n;
    });
  return beside(lower, -1) && beside(upper, 1);
}

interface Answer {
  x: VectorLike;
  errorBound?: number;
  lower?: VectorLike;
  upper?: VectorLike;
}

const RETURN = { onIllConditioned: 'return' } as const;

/** The first entries of b, one for each column of A. */
function headOf({ a, b }: Trial): VectorLike {
  const data = vectorOf(b, 'b').data.slice(0, a.data.length / a.rows);
  return isComplex(a.dtype) ? ComplexVector.wrap(data) : data;
}

/** Each way in. Those of `qr` have no weights, and the shortest solutions are those of Aᴴ·x = `headOf` b. */
export const WAYS = {
  lstsq: ({ a, b, weights }) => lstsq(a, b, { weights }),
  'lstsq, tolerance 0': ({ a, b, weights }) => lstsq(a, b, { weights, tolerance: 0 }),
  'lstsq, verified': ({ a, b, weights }) => lstsq(a, b, { weights, accuracy: 'verified' }),
  'qr, tall': ({ a, b }) => qr(a).solve(b, RETURN),
  'qr, wide, adjoint': ({ a, b }) => qr(a.adjoint()).solve(b, { ...RETURN, adjoint: true }),
  'qr, wide': (trial) => qr(trial.a.adjoint()).solve(headOf(trial), RETURN),
  'qr, tall, adjoint': (trial) => qr(trial.a, { pivot: true }).solve(headOf(trial), { ...RETURN, adjoint: true }),
} satisfies Record<string, (trial: Trial) => object>;
export type Way = keyof typeof WAYS;

const SHORTEST: Way[] = ['qr, wide', 'qr, tall, adjoint'];
const REFUSALS = ['ERR_SINGULAR', 'ERR_NOT_VERIFIED', 'ERR_NON_FINITE'];

export interface Judgement {
  way: Way;
  /** Whether the problem has one exact solution. */
  solvable: boolean;
  /** Infinite if the problem was refused, or its rank was cut. */
  errorBound: number;
  /** Infinite if there is no exact solution, or the enclosure misses it. */
  error: number;
}

export function judge(trial: Trial): Judgement[] {
  const { a, b, weights } = trial;
  const rectangular = a.rows > a.cols && !weights;
  const fit = exactFit(a, b, weights);
  const shortest = rectangular ? exactShortest(a.adjoint(), headOf(trial)) : undefined;
  const ways = (Object.keys(WAYS) as Way[]).filter((way) => rectangular || way.startsWith('lstsq'));
  return ways.map((way) => {
    const exact = SHORTEST.includes(way) ? shortest : fit;
    const solvable = exact !== undefined;
    try {
      const { x, errorBound = Infinity, lower, upper } = WAYS[way](trial) as Answer;
      const held = exact && (!lower || !upper || encloses(lower, upper, exact));
      return { way, solvable, errorBound, error: held ? normwiseError(x, exact) : Infinity };
    } catch (error) {
      if (error instanceof LapackError && REFUSALS.includes(error.code))
        return { way, solvable, errorBound: Infinity, error: Infinity };
      throw error;
    }
  });
}
