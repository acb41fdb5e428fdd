// Seeded systems that are made to defeat scaling, pivoting and error bounds, and their exact condition.
import { ComplexVector, type DType, Matrix } from 'lapack-native';
import { createData, isComplex, isSingle, widthOf } from '../../lib/matrix/dtype.js';
import { vectorOf } from '../../lib/matrix/input.js';
import { exactSolutions, logSizes } from './exact.js';
import { KINDS, randomSystem, type System } from './exact-systems.js';
import { pick, type Random } from './random.js';

/** Gives the real part of entry (i, j) of [A b], and is asked again for an imaginary part. */
export type Entry = (i: number, j: number, part: number) => number;

export const signed = (random: Random) => (random() < 0.5 ? -1 : 1) * (0.5 + random() / 2);
const vectorLike = (dtype: DType, data: Matrix['data']) => (isComplex(dtype) ? ComplexVector.wrap(data) : data);

/** The exponents of the least and the greatest number. */
export const rangeOf = (dtype: DType) => (isSingle(dtype) ? [-149, 127] : [-1074, 1023]);

export function build(n: number, dtype: DType, entry: Entry): System {
  const width = widthOf(dtype);
  const data = createData(dtype, n * (n + 1));
  data.set(data.map((_, k) => entry(Math.floor(k / width) % n, Math.floor(k / width / n), k % width)));
  const size = width * n * n;
  return { a: Matrix.wrap(data.slice(0, size), n, n, { dtype }), b: vectorLike(dtype, data.slice(size)) };
}

export function entriesOf({ a, b }: System): Entry {
  const [width, column] = [widthOf(a.dtype), vectorOf(b, 'b').data];
  return (i, j, part) => (j < a.rows ? a.data[width * (i + j * a.rows) + part] : column[width * i + part]);
}

function ordinary(random: Random, n: number, dtype: DType): Entry {
  const condition = 10 ** (random() * (isSingle(dtype) ? 9 : 18));
  return entriesOf(randomSystem(random, { n, dtype, condition, kind: pick(random, KINDS) }));
}

const PATTERNS = [
  () => true,
  (i: number, j: number) => i >= j,
  (i: number, j: number) => i <= j + 1,
  (i: number, j: number) => Math.abs(i - j) <= 1,
  (i: number, j: number) => i === j || i === 0 || j === 0,
];

const FAMILIES = {
  /** Every entry has an exponent of its own, which no scaling evens out. */
  wild(random, n, dtype) {
    const span = rangeOf(dtype)[1] * pick(random, [0.03, 0.1, 0.3, 1]);
    const [pattern, density] = [pick(random, PATTERNS), pick(random, [0.5, 1])];
    const entry = entriesOf(
      build(n, dtype, (i, j) => {
        const kept = i === j || ((j === n || pattern(i, j)) && random() < density);
        return kept ? signed(random) * 2 ** (span * (2 * random() - 1)) : 0;
      }),
    );
    return random() < 0.3 ? (i, j, part) => (i < j && j < n ? entry(j, i, part) : entry(i, j, part)) : entry;
  },

  /** A, and b apart from it, lie next to overflow or among the subnormal numbers. */
  extreme(random, n, dtype) {
    const [least, greatest] = rangeOf(dtype);
    const scale = () => 2 ** pick(random, [least + 80 * random(), greatest - 2 - 30 * random(), 0]);
    const [entry, s] = [ordinary(random, n, dtype), scale()];
    const t = random() < 0.5 ? s : scale();
    return (i, j, part) => entry(i, j, part) * (j < n ? s : t);
  },

  /** Rows and columns fall off steadily, and b follows the rows or does not. */
  graded(random, n, dtype) {
    const slope = () => ((2 * random() - 1) * rangeOf(dtype)[1] * pick(random, [0.1, 0.45])) / n;
    const [entry, down, follows] = [ordinary(random, n, dtype), slope(), random() < 0.5];
    const across = random() < 0.5 ? down : slope();
    return (i, j, part) => entry(i, j, part) * 2 ** (j < n ? down * i + across * j : follows ? down * i : 0);
  },

  /** Small integers of rank n − 1, scaled exactly. Some get one tiny entry that makes them regular. */
  singular(random, n, dtype) {
    const digit = () => Math.floor(7 * random()) - 3;
    const entry = entriesOf(build(n, dtype, digit));
    const weights = Array.from({ length: n - 1 }, digit);
    const span = pick(random, [0, rangeOf(dtype)[1] / 3]);
    const scales = Array.from({ length: 2 * n + 1 }, () => 2 ** Math.round(span * (2 * random() - 1)));
    const [nudge, consistent] = [pick(random, [0, 2 ** (-70 * random())]), random() < 0.5];
    const combined: Entry = (_, j, part) => weights.reduce((sum, w, i) => sum + w * entry(i, j, part), 0);
    return (i, j, part) => {
      const value = (i < n - 1 || (j === n && !consistent) ? entry : combined)(i, j, part);
      return (value + (i === n - 1 && j === 0 ? nudge : 0)) * scales[i] * scales[n + j];
    };
  },

  /** Symmetric but for the last bits of each entry. */
  asymmetric(random, n, dtype) {
    const condition = 10 ** (random() * (isSingle(dtype) ? 9 : 18));
    const entry = entriesOf(randomSystem(random, { n, dtype, condition, kind: 'definite' }));
    return (i, j, part) => entry(i, j, part) * (1 + signed(random) * 2 ** (isSingle(dtype) ? -22 : -51));
  },

  /** Cauchy's, Vandermonde's, Kahan's, Frank's and Pascal's matrices, with a b that is often sparse. */
  classic(random, n) {
    const t = random();
    const pascal = (i: number, j: number): number => (j === 0 ? 1 : (pascal(i, j - 1) * (i + j)) / j);
    const a = pick(random, [
      (i: number, j: number) => 1 / (i + j + t + 0.01),
      (i: number, j: number) => (t + i / n) ** j,
      (i: number, j: number) => (i > j ? 0 : (t / 2) ** i * (i < j ? -Math.sqrt(1 - (t * t) / 4) : 1)),
      (i: number, j: number) => (i > j + 1 ? 0 : n - Math.max(i, j)),
      pascal,
    ]);
    const b = pick(random, [() => signed(random), (i: number) => Number(i === 0), (i: number) => a(i, n - 1)]);
    return (i, j, part) => (part > 0 ? 0 : j < n ? a(i, j) : b(i));
  },
} satisfies Record<string, (random: Random, n: number, dtype: DType) => Entry>;

export const ADVERSARIES = Object.keys(FAMILIES) as (keyof typeof FAMILIES)[];

export const adversary = (random: Random, family: keyof typeof FAMILIES, n: number, dtype: DType): System =>
  build(n, dtype, FAMILIES[family](random, n, dtype));

/**
 * The componentwise condition number at x, max (|A⁻¹|·|A|·|x|)ᵢ / |xᵢ|, to within a factor of n². It is infinite if A is
 * singular or if the largest component of x is not a normal number.
 */
export function conditionAtSolution(system: System): number {
  const { rows: n, dtype } = system.a;
  const b = vectorOf(system.b, 'b');
  const columns = Matrix.zeros(n, n + 1, { dtype: b.dtype });
  for (let k = 0; k < n; k++) columns.set(k, k + 1, 1);
  columns.data.set(b.data);
  const [x, ...inverse] = exactSolutions(system.a, columns)?.map(logSizes) ?? [];
  const range = rangeOf(b.dtype)[1] - 2;
  if (!x || Math.abs(Math.max(...x)) > range) return Infinity;
  const entry = entriesOf(system);
  const size = (i: number, j: number) => Math.hypot(entry(i, j, 0), isComplex(dtype) ? entry(i, j, 1) : 0);
  const ratios = x.flatMap((_, k) => {
    const row = Math.max(...x.map((xj, j) => xj + Math.log2(size(k, j))));
    return inverse[k].map((log, i) => log + row - x[i] || 0);
  });
  return 2 ** Math.max(...ratios);
}
