// One seeded problem for `accuracy: 'verified'` of eigh, svd or eig, judged by exact arithmetic.
import { type DType, eig, eigh, LapackError, type Matrix, svd } from 'lapack-native';
import { DTYPES, isSingle } from '../../../lib/matrix/dtype.js';
import { characteristic, exactMatrix, gram, hermitianPart, pencilPolynomial } from '../../support/exact-polynomials.js';
import { discsHoldRoots, enclosesInOrder } from '../../support/exact-spectra.js';
import { pick, seeded } from '../../support/random.js';
import { GENERAL, type Kind, Maker, SPECTRA } from './verified-problems.js';

export const TASKS = ['eigh', 'pencil', 'svd', 'eig'] as const;

export interface Problem {
  task: (typeof TASKS)[number];
  kind: Kind;
  dtype: DType;
  end: 'huge' | 'tiny' | undefined;
  a: Matrix;
  b: Matrix | undefined;
}

export interface Trial extends Omit<Problem, 'a' | 'b'> {
  seed: number;
  /** The message, if there was no proof. */
  refusal?: string;
  isFalse: boolean;
  /** Whether a value that is not subnormal, apart from the others and above 1e-8 of the largest got fewer than 14 digits, or 7. */
  isLoose: boolean;
  values: number;
  /** How many values got those digits. */
  sharp: number;
}

const verified = { accuracy: 'verified' } as const;

/** A `large` problem is beyond the order up to which no product runs on gemm. */
export function problemOf(seed: number, large: boolean): Problem {
  const random = seeded(seed);
  const task = pick(random, TASKS);
  const kind = pick(random, task === 'eig' ? GENERAL : SPECTRA);
  const dtype = pick(random, [...DTYPES, 'float64', 'float64'] as const);
  const end = random() < 0.15 ? pick(random, ['huge', 'tiny'] as const) : undefined;
  const maker = new Maker(random, dtype);
  const order = (): number => (large ? maker.whole(25, task === 'svd' ? 30 : 26) : maker.whole(1, 7));
  const n = order();
  let a = maker.matrix(kind, n, task === 'svd' ? order() : n, task === 'pencil' ? 'eigh' : task);
  if (task === 'eigh' || task === 'pencil') {
    a = maker.mirrored(a);
    // Some are Hermitian only up to rounding, so that their mean is no matrix of doubles.
    const ulp = isSingle(dtype) ? 2 ** -23 : 2 ** -52;
    if (end !== 'tiny' && random() < 0.25) a = maker.map(a, (x) => x * (1 + maker.whole(-2, 2) * ulp));
  }
  return {
    task,
    kind,
    dtype,
    end,
    a: maker.finish(a, end),
    b: task === 'pencil' ? maker.finish(maker.definite(n)) : undefined,
  };
}

/** Whether the enclosures are true. Values ascend, but singular values descend, and those of `eig` are interleaved. */
export function holds(
  { task, a, b }: Pick<Problem, 'task' | 'a' | 'b'>,
  values: ArrayLike<number>,
  bounds: ArrayLike<number>,
  first?: number,
): boolean {
  const exact = exactMatrix(a);
  if (task === 'eig') return discsHoldRoots(characteristic(exact), values, bounds);
  if (task === 'svd')
    return enclosesInOrder(characteristic(gram(exact)), Array.from(values).reverse(), Array.from(bounds).reverse(), {
      squares: true,
    });
  const mean = hermitianPart(exact);
  return enclosesInOrder(
    b ? pencilPolynomial(mean, hermitianPart(exactMatrix(b))) : characteristic(mean),
    values,
    bounds,
    { first },
  );
}

export function enclose({ task, a, b }: Pick<Problem, 'task' | 'a' | 'b'>): {
  values: ArrayLike<number>;
  errorBounds: Float64Array;
} {
  if (task === 'svd') {
    const { s, errorBounds } = svd(a, verified);
    return { values: s, errorBounds };
  }
  if (task !== 'eig') return eigh(a, { b, ...verified });
  const { values, errorBounds } = eig(a, verified);
  return { values: values.data, errorBounds };
}

export function runTrial(seed: number, large: boolean): Trial {
  const problem = problemOf(seed, large);
  const { task, kind, dtype, end } = problem;
  const trial = { seed, task, kind, dtype, end, isFalse: false, isLoose: false, values: 0, sharp: 0 };
  try {
    const { values, errorBounds } = enclose(problem);
    const sizes = Array.from(errorBounds, (_, k) =>
      task === 'eig' ? Math.hypot(values[2 * k], values[2 * k + 1]) : Math.abs(values[k]),
    );
    const isSharp = (k: number): boolean => errorBounds[k] <= (isSingle(dtype) ? 1e-7 : 1e-14) * sizes[k];
    const isApart = (k: number): boolean =>
      [k - 1, k + 1].every((j) => !(Math.abs(values[j] - values[k]) < 1e-3 * sizes[k]));
    const promised = (k: number): boolean =>
      task !== 'eig' &&
      sizes[k] > (isSingle(dtype) ? 2 ** -126 : 2 ** -1022) &&
      sizes[k] > 1e-8 * Math.max(...sizes) &&
      isApart(k);
    return {
      ...trial,
      isFalse: !holds(problem, values, errorBounds),
      isLoose: sizes.some((_, k) => promised(k) && !isSharp(k)),
      values: sizes.length,
      sharp: sizes.filter((_, k) => isSharp(k)).length,
    };
  } catch (error) {
    if (!(error instanceof LapackError)) throw error;
    return { ...trial, refusal: `${error.code}: ${error.message}` };
  }
}

/** Only a value that overflows excuses a refusal. */
export const isFaulty = (trial: Trial): boolean =>
  trial.isFalse ||
  trial.isLoose ||
  (trial.refusal !== undefined && !/^ERR_NOT_VERIFIED: .* overflows/.test(trial.refusal));
