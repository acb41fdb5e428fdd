// One trial of the accuracy experiment: a matrix and its right-hand sides go every way in, and each answer is judged.
import { type DType, LapackError, type Matrix } from 'lapack-native';
import { DTYPES, widthOf } from '../../../lib/matrix/dtype.js';
import { exactSolutions, refinedSolution } from '../exact.js';
import { columnOf } from '../exact-systems.js';
import { pick, type Random, seeded } from '../random.js';
import { between, COLUMNS, type FamilyName, problemOf } from './families.js';
import { Reference } from './reference.js';
import { rearranged } from './storage.js';
import { type Claim, COSTLY_WAYS, type Options, type Solver, WAYS } from './ways.js';

/** Up to this many real unknowns, exact elimination is the quicker way to x*. */
const MOST_ELIMINATED = 20;

/** Beyond this many it takes minutes, and an answer that cannot be judged otherwise counts as false. */
const MOST_ELIMINATED_AT_NEED = 160;

/** How far from x* refinement on exact residuals may stop, relative to its norm. */
const DOUBT_OF_REFINED = 2 ** -120;

const upTo = (length: number) => Array.from({ length }, (_, k) => k);

/** The columns of each request, counted from a first one, and its options. */
export const REQUESTS = {
  'one column': [upTo(1), {}],
  'three columns': [upTo(3), {}],
  // The bound is that of the worst column, so no other can cover for this one.
  'one column five times': [[0, 0, 0, 0, 0], {}],
  "eight columns, 'return'": [upTo(8), { onIllConditioned: 'return' }],
  "'extra'": [upTo(6), { accuracy: 'extra' }],
  "'verified'": [upTo(1), { accuracy: 'verified' }],
  "'verified', five columns, 'return'": [upTo(5), { accuracy: 'verified', onIllConditioned: 'return' }],
  "'escalate'": [upTo(2), { onIllConditioned: 'escalate' }],
  "'verified', 'escalate'": [upTo(1), { accuracy: 'verified', onIllConditioned: 'escalate' }],
} satisfies Record<string, [number[], Options]>;

export type RequestName = keyof typeof REQUESTS;
const ALL_REQUESTS = Object.keys(REQUESTS) as RequestName[];

/** Escalation takes long on a large matrix that is singular or wildly scaled, so the costly ways do not get it. */
const QUICK_REQUESTS = ALL_REQUESTS.filter((name) => !name.includes('escalate'));

export interface Outcome {
  way: string;
  request: RequestName;
  /** The first of the columns that were solved for. They wrap around. */
  first: number;
  refusal?: LapackError;
  /** Both are infinite after a refusal. The error is NaN if x* could not be found. */
  error: number;
  errorBound: number;
  /** Whether the bound or the enclosure fails. */
  isFalse: boolean;
  /** Whether it is neither a proof nor about a subnormal x, for both of which the bound may be the error itself. */
  isEstimate: boolean;
}

/** Whether the way does not take such a matrix or request at all. */
const isMisfit = (error: unknown) =>
  error instanceof LapackError &&
  (['ERR_NOT_SYMMETRIC', 'ERR_NOT_POSITIVE_DEFINITE'].includes(error.code) ||
    ['accuracy', 'onIllConditioned'].includes(error.argument ?? ''));

const isRefusal = (error: unknown): error is LapackError =>
  error instanceof LapackError && ['ERR_SINGULAR', 'ERR_NOT_VERIFIED', 'ERR_NON_FINITE'].includes(error.code);

const hasSubnormal = (x: Claim['x']) =>
  x.some((part) => part !== 0 && Math.abs(part) < (x instanceof Float32Array ? 2 ** -126 : 2 ** -1022));

export class Trial {
  readonly a: Matrix;
  readonly b: Matrix;
  readonly dtype: DType;
  private readonly random: Random;
  private eliminates: boolean;
  private references: (Reference | 'singular')[] = [];

  /** The family and the seed are all that is needed to repeat it. */
  constructor(family: FamilyName, seed: number) {
    this.random = seeded(seed);
    ({ a: this.a, b: this.b } = problemOf(family, this.random, DTYPES[seed % DTYPES.length]));
    this.dtype = this.b.dtype;
    this.eliminates = this.a.rows * widthOf(this.dtype) <= MOST_ELIMINATED;
  }

  private reference(column: number) {
    if (!this.references[column] && !this.eliminates) {
      try {
        this.references[column] = new Reference(refinedSolution(this.a, columnOf(this.b, column)));
      } catch {
        // Only escalation answers a system on which refinement does not converge.
        if (this.a.rows * widthOf(this.dtype) > MOST_ELIMINATED_AT_NEED) return 'unknown';
        this.eliminates = true;
        this.references = [];
      }
    }
    if (!this.references[column]) {
      const exact = exactSolutions(this.a, this.b);
      this.references = exact?.map((x) => new Reference(x)) ?? new Array(COLUMNS).fill('singular');
    }
    return this.references[column];
  }

  /** The true error in the worst column, and whether the claim is false. */
  judge({ x, errorBound, lower, upper }: Claim, columns: number[]): { error: number; isFalse: boolean } {
    if (errorBound === Infinity && !lower) return { error: Infinity, isFalse: false };
    const length = this.a.rows * widthOf(this.dtype);
    const doubt = this.eliminates ? 0 : DOUBT_OF_REFINED;
    let [error, encloses] = [0, true];
    for (let from = 0; from < x.length; from += length) {
      const reference = this.reference(columns[Math.floor((from * columns.length) / x.length)]);
      if (typeof reference === 'string') return { error: reference === 'singular' ? Infinity : NaN, isFalse: true };
      error = Math.max(error, reference.error(x, from));
      if (lower && upper) encloses &&= reference.isBetween(lower, upper, from, doubt);
    }
    // The error is itself rounded.
    return { error, isFalse: !(encloses && error * (1 - 2 ** -50) - doubt <= errorBound) };
  }

  private ask(way: string, solver: Solver, request: RequestName, first: number): Outcome {
    const [offsets, options] = REQUESTS[request];
    const columns = offsets.map((offset) => (first + offset) % COLUMNS);
    const n = this.a.rows;
    const b = rearranged(this.b, n, columns.length, (i, j) => i + columns[j] * n);
    try {
      const claim = solver(b, options);
      const isEstimate = !claim.lower && !request.includes('escalate') && !hasSubnormal(claim.x);
      return { way, request, first, errorBound: claim.errorBound, isEstimate, ...this.judge(claim, columns) };
    } catch (refusal) {
      if (!isRefusal(refusal)) throw refusal;
      return { way, request, first, refusal, error: Infinity, errorBound: Infinity, isFalse: false, isEstimate: false };
    }
  }

  /** First `solve` gets each column alone and the first five times. Then each way gets so many requests at random. */
  run(requests = this.eliminates ? 1 : 3): Outcome[] {
    const { a, random } = this;
    const plain = WAYS.solve(a, random);
    const outcomes = Array.from({ length: COLUMNS }, (_, k) => this.ask('solve', plain, 'one column', k));
    outcomes.push(this.ask('solve', plain, 'one column five times', 0));
    const costly = Object.entries(COSTLY_WAYS).filter(([, [share]]) => random() < share / Math.max(1, a.rows / 8));
    for (const [name, way] of [...Object.entries(WAYS), ...costly.map(([name, [, way]]) => [name, way] as const)]) {
      try {
        const solver = way(a, random);
        const names = name in COSTLY_WAYS ? QUICK_REQUESTS : ALL_REQUESTS;
        for (let k = 0; k < requests; k++) {
          outcomes.push(this.ask(name, solver, pick(random, names), between(random, 0, COLUMNS - 1)));
        }
      } catch (error) {
        if (!isMisfit(error)) throw error;
      }
    }
    return outcomes;
  }
}
