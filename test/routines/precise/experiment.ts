// An experiment after LAPACK Working Note 165: seeded systems go through the drivers, and exact arithmetic judges every
// bound that is flagged as trusted. bench/precise-bounds.ts runs it in full.
import { ComplexVector, Matrix } from 'lapack-native';
import type { FloatArray } from '../../../lib/arrays.js';
import { componentwiseError, exactSolution, normwiseError, refinedSolution } from '../../support/exact.js';
import { type Recipe, randomSystem } from '../../support/exact-systems.js';
import { named, type Precision, precisions } from '../../support/precisions.js';
import { pick, type Random, seeded } from '../../support/random.js';

const KINDS_OF = {
  ge: ['general', 'general', 'sparse', 'triangular'],
  gb: ['banded', 'tridiagonal', 'general', 'triangular'],
  po: ['definite'],
  sy: ['symmetric'],
  he: ['indefinite'],
} as const;

type Kind = keyof typeof KINDS_OF;

export const DRIVERS = precisions.flatMap((p) =>
  (Object.keys(KINDS_OF) as Kind[]).filter((kind) => p.complex || kind !== 'he').map((kind) => ({ p, kind })),
);

export interface Verdict {
  trusted: boolean;
  bound: number;
  rcond: number;
  /** Of a trusted solution. It is infinite if A is singular. */
  error?: number;
}

export interface Trial {
  seed: number;
  routine: string;
  p: Precision;
  recipe: Recipe;
  /** What was done to the system, if anything. */
  twist?: keyof typeof TWISTS;
  options: object;
  /** The 2-norm condition number, where the recipe fixes it. */
  condition?: number;
  normwise: Verdict;
  componentwise: Verdict;
}

/** A by columns, and b, each with `width` numbers to an entry. */
interface Data {
  p: Precision;
  kind: Kind;
  n: number;
  width: number;
  a: FloatArray;
  b: FloatArray;
}

const isMirrored = (kind: Kind): boolean => kind !== 'ge' && kind !== 'gb';

/** Gives A these real entries, times powers of two along its rows, and b = A·x for small integers x. */
function fillExactly({ kind, n, width, a, b }: Data, random: Random, entry: (i: number, j: number) => number): void {
  const spread = pick(random, [0, 10, 30]);
  const r = Array.from({ length: n }, () => 2 ** Math.round(spread * (random() - 0.5)));
  a.fill(0);
  b.fill(0);
  for (let j = 0; j < n; j++) {
    const [c, x] = [isMirrored(kind) ? r[j] : 1, Math.ceil(9 * random())];
    for (let i = 0; i < n; i++) {
      a[width * (i + j * n)] = r[i] * entry(i, j) * c;
      b[width * i] += (a[width * (i + j * n)] * x) / c;
    }
  }
}

/** Systems on which refinement can seem to succeed. */
const TWISTS = {
  /** Exactly singular, with solutions. */
  singular(data: Data, random: Random): void {
    const vectors = () =>
      Array.from({ length: data.n }, () => Array.from({ length: data.n - 1 }, () => Math.round(8 * random() - 4)));
    const u = vectors();
    const v = isMirrored(data.kind) ? u : vectors();
    fillExactly(data, random, (i, j) => u[i].reduce((sum, x, k) => sum + x * v[j][k], 0));
  },
  /** Wilkinson's matrix, with a random last column: pivots double at each step. */
  growth(data: Data, random: Random): void {
    if (isMirrored(data.kind)) return;
    fillExactly(data, random, (i, j) => (j === data.n - 1 ? 0.5 + random() : i === j ? 1 : i > j ? -1 : 0));
  },
  /** Near underflow or overflow, in A, b or x. */
  range({ p, a, b }: Data, random: Random): void {
    for (const array of [a, b]) {
      const factor = 2 ** Math.round((p.single ? 126 : 1022) * pick(random, [-1, 0, 1]) * (1.04 - 0.3 * random()));
      for (let k = 0; k < array.length; k++) array[k] *= factor;
    }
  },
  /** Mostly zeros on the right, which leaves exact zeros in the solution of a sparse system. */
  zeros({ n, width, b }: Data, random: Random): void {
    for (let i = 0; i < n; i++) if (random() < 0.7) b.fill(0, width * i, width * (i + 1));
  },
};

/** The arguments that hold A, or the matrix of which A is the transpose or the adjoint. */
function store({ p, kind, n, width, a }: Data, random: Random): object {
  if (isMirrored(kind)) return { uplo: pick(random, 'UL'), a: a.slice() };
  const trans = pick(random, 'NNTC');
  const entries = Array.from(a, (value, k) => {
    const [part, row, col] = [k % width, Math.floor(k / width) % n, Math.floor(k / width / n)];
    const [i, j] = trans === 'N' ? [row, col] : [col, row];
    return { i, j, part, value: trans === 'C' && part === 1 ? -value : value };
  }).filter(({ value }) => value !== 0);
  const kl = entries.reduce((most, { i, j }) => Math.max(most, i - j), 0);
  const ku = entries.reduce((most, { i, j }) => Math.max(most, j - i), 0);
  const ld = kind === 'gb' ? kl + ku + 1 : n;
  const stored = new p.Array(width * ld * n);
  for (const { i, j, part, value } of entries)
    stored[width * ((kind === 'gb' ? ku + i - j : i) + j * ld) + part] = value;
  return kind === 'gb' ? { trans, kl, ku, ab: stored } : { trans, a: stored };
}

/** The seed decides the driver and the system. A `large` one is well scaled, and has an order from 25 to 100. */
export function runTrial(seed: number, large = false): Trial {
  const random = seeded(seed);
  const { p, kind } = DRIVERS[seed % DRIVERS.length];
  const [width, digits] = [p.complex ? 2 : 1, -Math.log10(p.eps)];
  const twist = pick(random, large ? [undefined, 'growth'] : [...new Array(8), ...Object.keys(TWISTS)]);
  const recipe: Recipe = {
    n: large ? 25 + Math.floor(76 * random()) : Math.ceil((random() * 18) / width),
    dtype: p.dtype,
    kind: pick(random, KINDS_OF[kind]),
    condition: 10 ** ((digits + (large ? -3 : 2)) * random()),
    scaling: large ? 0 : digits * pick(random, [0, 0, 0.1, 0.3, 0.6]),
    solutionSpan: pick(random, [undefined, 0, digits / 4, digits / 2, digits]),
  };
  const { n } = recipe;
  const system = randomSystem(random, recipe);
  const data: Data = { p, kind, n, width, a: system.a.data, b: 'data' in system.b ? system.b.data : system.b };
  const twisted = twist as Trial['twist'];
  if (twisted) TWISTS[twisted](data, random);
  const options = {
    fact: pick(random, 'EEN'),
    ...(random() < 0.1 && { params: p.Array.of(1, Math.floor(4 * random())) }),
  };
  const routine = `${p.letter}${kind}svxx`;
  const result = named(routine)({ n, b: data.b.slice(), ...options, ...store(data, random) });

  const vector = (values: FloatArray) => (p.complex ? ComplexVector.wrap(values) : values);
  const wanted = result.err_bnds_norm[0] === 1 || result.err_bnds_comp[0] === 1;
  const oracle = large ? refinedSolution : exactSolution;
  const exact = wanted ? oracle(Matrix.wrap(data.a, n, n, { dtype: p.dtype }), vector(data.b)) : undefined;
  const verdict = ([flag, bound, rcond]: FloatArray, measure: typeof normwiseError): Verdict => ({
    trusted: flag === 1,
    bound,
    rcond,
    ...(flag === 1 && { error: exact ? measure(vector(result.x), exact) : Infinity }),
  });
  const isPlain = !twisted && !recipe.scaling && (isMirrored(kind) || recipe.kind === 'general');
  return {
    seed,
    routine,
    p,
    recipe,
    twist: twisted,
    options,
    condition: isPlain ? recipe.condition : undefined,
    normwise: verdict(result.err_bnds_norm, normwiseError),
    componentwise: verdict(result.err_bnds_comp, componentwiseError),
  };
}

export const leastBound = ({ p, recipe }: Trial): number => Math.max(10, Math.sqrt(recipe.n)) * p.eps;

export const isFalse = ({ normwise, componentwise }: Trial): boolean =>
  [normwise, componentwise].some(({ error, bound }) => error !== undefined && !(error <= bound));

/** Whether the system must be solved to the least bound: its condition is at most 1e12, or 1e4 in single precision. */
export const isEasy = ({ p, condition = Infinity, options }: Trial): boolean =>
  condition <= (p.single ? 1e4 : 1e12) && !('params' in options);

export const isSolved = (trial: Trial): boolean =>
  trial.normwise.trusted && trial.normwise.bound <= 1.001 * leastBound(trial);
