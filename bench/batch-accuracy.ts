// Judges the batches and the single calls by exact arithmetic on seeded matrices that are made to be hard, and fails if a
// batch loses digits that the single call keeps: `npm run accuracy:batches [-- --trials N]`.
import { parseArgs } from 'node:util';
import * as la from 'lapack-native';
import { DTYPES, epsOf, isSingle } from '../lib/matrix/dtype.js';
import { vectorOf } from '../lib/matrix/input.js';
import { toVector } from '../lib/matrix/output.js';
import { exactSolution, normwiseError } from '../test/support/exact.js';
import { ADVERSARIES, adversary, conditionAtSolution } from '../test/support/exact-adversaries.js';
import { characteristic, exactMatrix, gram, isZero, type Polynomial } from '../test/support/exact-polynomials.js';
import { enclosesInOrder } from '../test/support/exact-spectra.js';
import { KINDS, randomSystem, type System } from '../test/support/exact-systems.js';
import { pick, seeded } from '../test/support/random.js';

const { values } = parseArgs({ options: { trials: { type: 'string', default: '100' } } });
const random = seeded(1);

/** A batch may let four digits go, or two more than the single call. Errors are in units of eps. */
const isWorse = (batch: number, single: number): boolean => batch > Math.max(2 ** 13, 2 ** 7 * single);

/**
 * The errors of the batch and of the single call, which are infinite for a refusal; or nothing if no answer is in range.
 * A single call that does not refine beats the condition number only by luck, so that is the least that it is charged.
 */
type Judge = (system: System) => [batch: number, single: number] | undefined;

const batchOf = (a: la.Matrix) => ({ n: a.rows, count: 1, a: toVector(a.data, a.dtype) });
const dataOf = (v: la.VectorLike) => vectorOf(v, 'v').data;
const leastOf = (dtype: la.DType): number => (isSingle(dtype) ? 2 ** -126 : 2 ** -1022);

function unlessRefused<R>(call: () => R): R | undefined {
  try {
    return call();
  } catch (error) {
    if (error instanceof la.LapackError) return undefined;
    throw error;
  }
}

function errorOf(found: ArrayLike<number> | undefined, exact: ArrayLike<number>, dtype: la.DType): number {
  const size = Math.max(leastOf(dtype), ...Array.from(exact, Math.abs));
  const error = Math.max(...Array.from(exact, (value, k) => Math.abs((found?.[k] ?? Infinity) - value))) / size;
  return error < Infinity ? error / epsOf(dtype) : Infinity;
}

/** The least of a ladder of errors within which the ascending values lie, each next to the size that `scale` gives it. */
function spectrumError(p: Polynomial, found: number[], dtype: la.DType, squares: boolean, scale = Math.abs): number {
  const bounds = (error: number) => found.map((value) => error * epsOf(dtype) * Math.max(scale(value), leastOf(dtype)));
  const ladder = [4, 7, 10, 13, 16, 19].map((exponent) => 2 ** exponent);
  return ladder.find((error) => enclosesInOrder(p, found, bounds(error), { squares })) ?? 2 ** 23;
}

/** Each value counts by its own size if A is regular and unevenly scaled, and otherwise by that of the largest. */
function spectra(a: la.Matrix, p: Polynomial, results: ArrayLike<number>[], squares: boolean): ReturnType<Judge> {
  const [batch, single] = results.map((found) => Array.from(found).sort((x, y) => x - y));
  const largest = Math.max(...single.map(Math.abs));
  if (largest === Infinity) return undefined;
  const lines = ([0, 1] as const).flatMap((axis) => [...la.vectorNorm(a, { axis })]).filter((size) => size > 0);
  const isRegular = !isZero(p.coefficients[a.rows]);
  const scale = isRegular && Math.max(...lines) > 1e4 * Math.min(...lines) ? Math.abs : () => largest;
  if (!batch.every(Number.isFinite)) return [Infinity, 0];
  return [spectrumError(p, batch, a.dtype, squares, scale), spectrumError(p, single, a.dtype, squares, scale)];
}

const partsOf = (z: la.Complex | number): number[] => (typeof z === 'number' ? [z] : [z.re, z.im]);

/** About the sum of |aᵢⱼ·∂det/∂aᵢⱼ| over |det|. */
function conditionOfDeterminant(a: la.Matrix): number {
  const inverse = unlessRefused(() => la.inv(a, { onIllConditioned: 'escalate' }));
  return inverse ? la.norm(la.multiply(a, inverse.T)) : 1;
}

const JUDGES: Record<string, Judge> = {
  solveBatch({ a, b }) {
    const [exact, fast] = [exactSolution(a, b), unlessRefused(() => la.solve(a, b, { accuracy: 'fast' }).x)];
    if (!exact || !fast || !dataOf(fast).every(Number.isFinite) || !unlessRefused(() => la.solve(a, b)))
      return undefined;
    const error = (x: la.VectorLike) =>
      dataOf(x).every(Number.isFinite) ? normwiseError(x, exact) / epsOf(a.dtype) : Infinity;
    return [error(la.solveBatch({ ...batchOf(a), b }).x), Math.max(error(fast), conditionAtSolution({ a, b }))];
  },
  invBatch({ a }) {
    const exact = unlessRefused(() => la.inv(a, { onIllConditioned: 'escalate' }));
    const [{ inverse, info }, single] = [la.invBatch(batchOf(a)), unlessRefused(() => la.inv(a))];
    if (!exact) return info[0] === 0 ? [Infinity, 0] : undefined;
    // One that `inv` refuses for its scaling alone may be inverted, but then it must be right.
    if (!single) return info[0] === 0 ? [errorOf(dataOf(inverse), exact.data, a.dtype), 0] : undefined;
    return [errorOf(dataOf(inverse), exact.data, a.dtype), errorOf(single.data, exact.data, a.dtype)];
  },
  detBatch({ a }) {
    const exact = unlessRefused(() => partsOf(la.det(a, { accuracy: 'verified' })));
    if (!exact || exact.every((part) => part === 0) || (isSingle(a.dtype) && Math.hypot(...exact) > 3e38))
      return undefined;
    return [
      errorOf(dataOf(la.detBatch(batchOf(a)).det), exact, a.dtype),
      Math.max(errorOf(partsOf(la.det(a)), exact, a.dtype), conditionOfDeterminant(a)),
    ];
  },
  eighBatch(system) {
    const a = la.hermitianPart(system.a);
    return spectra(a, characteristic(exactMatrix(a)), [la.eighBatch(batchOf(a)).values, la.eigh(a).values], false);
  },
  svdBatch: ({ a }) => spectra(a, characteristic(gram(exactMatrix(a))), [la.svdBatch(batchOf(a)).s, la.svd(a).s], true),
};

function hardSystem(dtype: la.DType): System {
  const n = pick(random, [2, 3, 3, 4, 5, 6]);
  if (random() < 0.6) return adversary(random, pick(random, ADVERSARIES), n, dtype);
  const [condition, scaling] = [10 ** (6 * random()), pick(random, [0, 2, 5, 8])];
  return randomSystem(random, { n, dtype, kind: pick(random, KINDS), condition, scaling });
}

console.log('| Function | Problems | Much better than the single call | Much worse |\n| --- | --- | --- | --- |');
for (const [name, judge] of Object.entries(JUDGES)) {
  const errors = DTYPES.flatMap((dtype) => Array.from({ length: Number(values.trials) }, () => hardSystem(dtype)))
    .map(judge)
    .filter((pair) => pair !== undefined);
  const better = errors.filter(([batch, single]) => isWorse(single, batch)).length;
  const worse = errors.filter(([batch, single]) => isWorse(batch, single)).length;
  console.log(`| \`${name}\` | ${errors.length} | ${better} | ${worse} |`);
  if (worse > 0) process.exitCode = 1;
}
