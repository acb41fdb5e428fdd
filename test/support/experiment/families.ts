// The matrices of the accuracy experiment, each with several right-hand sides.
import { type DType, Matrix } from 'lapack-native';
import { createData, DTYPES, isComplex, isSingle, promote, widthOf } from '../../../lib/matrix/dtype.js';
import { ADVERSARIES, adversary, build, entriesOf, signed } from '../exact-adversaries.js';
import { KINDS, randomSystem, type System } from '../exact-systems.js';
import { pick, type Random } from '../random.js';
import { dominantBand, smallTridiagonal, wideDefiniteBand } from './band-families.js';

export const COLUMNS = 8;

type Family = (random: Random, dtype: DType) => System;

export const between = (random: Random, least: number, most: number) =>
  least + Math.floor(random() * (most - least + 1));

/** Exact elimination costs the fifth power of the order, so the least orders are drawn most often. */
const smallOrder = (random: Random, dtype: DType) => 2 + Math.floor(random() ** 1.5 * (isComplex(dtype) ? 4 : 7));
const bitsOf = (dtype: DType) => (isSingle(dtype) ? 24 : 53);

function ordinary(random: Random, n: number, dtype: DType, decades = 18, kind = pick(random, KINDS)): System {
  return randomSystem(random, {
    n,
    dtype,
    kind,
    condition: 10 ** (random() * decades * (isSingle(dtype) ? 0.5 : 1)),
    scaling: random() < 0.5 ? 0 : 12 * random(),
    solutionSpan: random() < 0.5 ? undefined : 20 * random(),
  });
}

/** A real system, with a complex A turned by one angle, so that equal terms stay equal. */
function turned(random: Random, n: number, dtype: DType, entry: (i: number, j: number) => number): System {
  const angle = isComplex(dtype) ? pick(random, [0, 7 * random()]) : 0;
  const real = entriesOf(build(n, 'float64', entry));
  return build(n, dtype, (i, j, part) => real(i, j, 0) * (part === 0 ? Math.cos(angle) : Math.sin(angle)));
}

/** Wilkinson's or Foster's matrix, on which partial pivoting lets the last column grow exponentially. */
function growing(random: Random, n: number): (i: number, j: number) => number {
  const [below, h] = [pick(random, [1, 0.99, 0.5 + random() / 2]), pick(random, [2 / 3, 0.4 + random() / 4])];
  const last = pick(random, [() => 1, () => 1 + 0.1 * random(), random]);
  const wilkinson = (i: number, j: number) => (j === n - 1 ? last() : i === j ? 1 : i > j ? -below : 0);
  const volterra = (i: number, j: number) => (j === 0 ? (i ? -h / 2 : 1) : j < i ? -h : j === i ? 1 - h / 2 : 0);
  return random() < 0.7 ? wilkinson : (i, j) => volterra(i, j) - (j === n - 1 ? 1 / 6 : 0);
}

/** Rows of many equal terms, whose rounding errors do not cancel. The terms of a row add up to `share` of its diagonal. */
function longRows(random: Random, dtype: DType, share: (count: number) => number): System {
  const n = Math.round(30 * (isComplex(dtype) ? 4 : 16) ** (random() ** 0.7));
  const width = between(random, n >> 2, n - 1);
  const [inRow, count] = pick<[(i: number, j: number) => boolean, number]>(random, [
    [(i, j) => j > i && j <= i + width, width],
    [(i, j) => j < i && j >= i - width, width],
    [(i, j) => (j - i + n) % n <= width, width],
    [() => true, n - 1],
    [(i, j) => i === 0 || j === 0, Math.sqrt(n - 1)],
  ]);
  const [diagonal, right] = [pick(random, [1, 1, 1 + random()]), pick(random, [1, 1, signed(random)])];
  const term = (-share(count) * diagonal) / count;
  return turned(random, n, dtype, (i, j) => (j === n ? right : i === j ? diagonal : inRow(i, j) ? term : 0));
}

const adversaries = Object.fromEntries(
  ADVERSARIES.map((name): [string, Family] => [
    name,
    (random, dtype) => {
      const long = name === 'classic' && random() < 0.1;
      return adversary(random, name, long ? between(random, 6, 20 / widthOf(dtype)) : smallOrder(random, dtype), dtype);
    },
  ]),
) as Record<(typeof ADVERSARIES)[number], Family>;

/** Orders up to 8, and a few up to 20. */
export const SMALL_FAMILIES = {
  ordinary: (random, dtype) => ordinary(random, smallOrder(random, dtype), dtype),
  ...adversaries,

  /** A few equations count far more than the others, as in Powell and Reid's example. */
  'weighted rows'(random, dtype) {
    const n = smallOrder(random, dtype);
    const digit = () => pick(random, [0, 0, 1, 1, -1, 2, 3]);
    const entry = entriesOf(random() < 0.5 ? build(n, dtype, digit) : ordinary(random, n, dtype, 12));
    const heavy = pick(random, [2 ** between(random, 0, 2 * bitsOf(dtype)), 2 ** (1.5 * bitsOf(dtype) * random())]);
    const weights = Array.from({ length: n }, () => pick(random, [1, 1, heavy, heavy * random()]));
    return build(n, dtype, (i, j, part) => entry(i, j, part) * weights[i]);
  },

  tridiagonal: smallTridiagonal,
} satisfies Record<string, Family>;

/** Orders up to 480, where refinement on exact residuals takes the place of exact elimination. */
export const LARGE_FAMILIES = {
  'order 9 to 80': (random, dtype) => ordinary(random, Math.round(9 * 8.9 ** random()), dtype),

  'long rows'(random, dtype) {
    // Adding this term to a number just above 1 loses almost half a unit in the last place, each time.
    const worstTerm = (between(random, 0, 9) + 0.49) * 2 ** (1 - bitsOf(dtype));
    return longRows(random, dtype, (count) => pick(random, [count * worstTerm, signed(random) * 1e-6 ** random()]));
  },

  'long rows, ill-conditioned': (random, dtype) =>
    longRows(random, dtype, () => 1 - 2 ** (-bitsOf(dtype) * random() ** 0.3)),

  growth(random, dtype) {
    // The factors are most treacherous where growth has only just spoilt them.
    const n = pick(random, [between(random, 8, 2 * bitsOf(dtype)), bitsOf(dtype) + between(random, -6, 8)]);
    const entry = growing(random, n);
    return turned(random, n, dtype, (i, j) => (j === n ? signed(random) : entry(i, j)));
  },

  /** Growing blocks down the diagonal, each of which may be coupled to the one before. */
  'growth in a band'(random, dtype) {
    const w = between(random, 8, bitsOf(dtype) + 16);
    const [n, entry, coupling] = [w * between(random, 2, 4), growing(random, w), pick(random, [0, random() / 4])];
    return turned(random, n, dtype, (i, j) => {
      if (j === n) return signed(random);
      return Math.floor(i / w) === Math.floor(j / w) ? entry(i % w, j % w) : i === j + 1 ? coupling : 0;
    });
  },

  /** Narrow and long: definite, indefinite or unsymmetric, and often close to singular. */
  'long bands'(random, dtype) {
    const [n, width, kind] = [between(random, 50, 160), between(random, 1, 3), between(random, 0, 2)];
    const noise = entriesOf(build(n, dtype, (i, j) => (j === n || Math.abs(i - j) <= width ? signed(random) : 0)));
    const edge = (i: number, j: number) => Math.abs(noise(Math.max(i, j), Math.min(i, j), 0));
    const [margin, span] = [2 ** (-bitsOf(dtype) * random()), pick(random, [0, bitsOf(dtype)])];
    const scales = Array.from({ length: n + 1 }, () => 2 ** Math.round(span * (random() - 0.5)));
    const degree = (i: number) => scales.reduce((sum, _, j) => sum + (j === i || j === n ? 0 : edge(i, j)), 0);
    const laplacian = (i: number, j: number, part: number) => (part ? 0 : i === j ? degree(i) + margin : -edge(i, j));
    const hermitian = (i: number, j: number, part: number) =>
      noise(Math.max(i, j), Math.min(i, j), part) * (part ? Math.sign(i - j) : 1);
    const entry = [laplacian, hermitian, noise][kind];
    return build(n, dtype, (i, j, part) => (j === n ? noise : entry)(i, j, part) * scales[i] * scales[j]);
  },

  'dominant bands': dominantBand,
  'wide definite bands': wideDefiniteBand,
} satisfies Record<string, Family>;

export const FAMILIES = { ...SMALL_FAMILIES, ...LARGE_FAMILIES };
export type FamilyName = keyof typeof FAMILIES;

/** The family's own b, and then others that are like it, sparse, or A times a chosen x. They may be of a wider type. */
function rightHandSides(random: Random, system: System, dtype: DType): Matrix {
  const { rows: n, dtype: given } = system.a;
  const entries = entriesOf(system);
  const entry = (i: number, j: number, part: number) => entries(i, j, part % widthOf(given));
  const product = (x: number[]) => (i: number, part: number) => x.reduce((sum, t, j) => sum + t * entry(i, j, part), 0);
  const vector = (component: (j: number) => number) => Array.from({ length: n }, (_, j) => component(j));
  const kinds: ((t: number, k: number) => (i: number, part: number) => number)[] = [
    (t) => (i, part) => t * entry(i, n, part),
    () => (i, part) => signed(random) * entry(i, n, part),
    (t, k) => (i, part) => (i === k ? t * (entry(i, n, part) || 1) : 0),
    (t, k) => (i, part) => (t < 0 ? 1 : t) * entry(i, k, part),
    (t) => product(vector(() => t)),
    () => product(vector(() => signed(random))),
    () => product(vector(() => signed(random) * 2 ** (-2 * bitsOf(dtype) * random()))),
  ];
  const width = widthOf(dtype);
  const data = createData(dtype, n * COLUMNS);
  for (let column = 0, at = 0; column < COLUMNS; column++) {
    const value = column === 0 ? kinds[0](1, 0) : pick(random, kinds)(signed(random), between(random, 0, n - 1));
    for (let k = 0; k < width * n; k++, at++) {
      data[at] = value(Math.floor(k / width), k % width);
      if (!Number.isFinite(data[at])) data[at] = signed(random);
    }
  }
  return Matrix.wrap(data, n, COLUMNS, { dtype });
}

export function problemOf(family: FamilyName, random: Random, dtype: DType): { a: Matrix; b: Matrix } {
  let system: System;
  do system = FAMILIES[family](random, dtype);
  while (!system.a.data.every(Number.isFinite));
  const wider = random() < 0.2 ? promote(dtype, pick(random, DTYPES)) : dtype;
  return { a: system.a, b: rightHandSides(random, system, wider) };
}
