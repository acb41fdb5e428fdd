// What the factorization objects share: `solve`, and factors that are unpacked when they are first read.
import type { DType } from '../../../arrays.js';
import { inBackground } from '../../../call/background.js';
import { type AsyncOptions, run, runAsync, type Steps } from '../../../call/steps.js';
import type { Dense } from '../../../matrix/dense.js';
import type { Promote } from '../../../matrix/dtype.js';
import { INSPECT } from '../../../matrix/format.js';
import type { Operand } from '../../../matrix/input.js';
import type { Matrix } from '../../../matrix/matrix.js';
import { checkOptions, invalid } from '../../../matrix/options.js';
import { shapedLike, toMatrix } from '../../../matrix/output.js';
import type { DTypeOf, MatrixLike, ShapedLike, VectorLike } from '../../../matrix/types.js';
import { inRange } from '../../arithmetic/scaling.js';
import type { Accuracy, SolutionAt, SolveOptions } from '../solve/result.js';
import { METHODS } from '../solve/result.js';
import { type AnySolution, conclude, type Settings, settingsOf } from '../solve/steps.js';
import { verifiedSteps } from '../solve/verified.js';
import type { Factored } from './admit.js';
import type { Solver } from './outcome.js';
import { rightHandSideOf } from './right-hand-side.js';
import { solverForAnyType } from './solvers.js';

/** The options of a factorization's `solve`. */
export type FactorSolveOptions<Level extends Accuracy = Accuracy> = Omit<SolveOptions<Level>, 'structure'>;

type SolutionOf<D extends DType, B, Level extends Accuracy> = SolutionAt<Level, ShapedLike<B, Promote<D, DTypeOf<B>>>>;

/** The `solve` of a factorization whose elements have the type `D`. */
export interface FactorSolve<D extends DType = DType> {
  <B extends VectorLike | MatrixLike, Level extends Accuracy = 'auto'>(
    b: B,
    options?: FactorSolveOptions<Level>,
  ): SolutionOf<D, B, Level>;
  /** The same, on another thread. */
  async<B extends VectorLike | MatrixLike, Level extends Accuracy = 'auto'>(
    b: B,
    options?: FactorSolveOptions<Level> & AsyncOptions,
  ): Promise<SolutionOf<D, B, Level>>;
}

interface Request {
  b: Operand;
  accuracy: Accuracy;
  settings: Settings;
}

/** A proof works on A itself with an inverse of its own, and has no use for the factors. */
function* prove({ factors: { method, f }, lopsided, matrix }: Factored, { b, settings }: Request): Steps<AnySolution> {
  if (f.rows !== f.cols) {
    throw invalid('accuracy', `'verified' needs a square A, but A is ${f.rows}×${f.cols}; 'extra' bounds the error`);
  }
  const structure = lopsided || b.dtype !== f.dtype ? -1 : METHODS.indexOf(method);
  return yield* verifiedSteps(yield* matrix(), b, b.dtype, { ...settings, structure });
}

function* answer(factored: Factored, solver: Solver, request: Request): Steps<AnySolution> {
  const { b, accuracy, settings } = request;
  if (accuracy === 'verified') return yield* prove(factored, request);
  const { x, info, method, rcond, bound, row } = yield* solver(b, accuracy);
  const result = { x: b.data, info, method, rcond, bound, row, col: 0, value: 0 };
  return conclude(result, x && shapedLike(b, x), b.dtype, b.isVector === true, settings);
}

function solveOf<D extends DType>(factored: Factored): FactorSolve<D> {
  const { method, f } = factored.factors;
  const solver = solverForAnyType(factored);

  function requestOf(input: unknown, options?: FactorSolveOptions): Request {
    const { accuracy = 'auto' } = checkOptions(`${method}(A).solve`, options, ['accuracy', 'onIllConditioned']);
    if (method === 'lu' && f.rows !== f.cols) {
      throw invalid('A', `must be square to solve by lu, but is ${f.rows}×${f.cols}; use qr(A).solve or lstsq`);
    }
    return { settings: settingsOf(options), accuracy, b: rightHandSideOf(input, f) };
  }

  // The first solve of each kind makes what the others reuse. Jobs that start meanwhile wait, or each would make its own.
  const firsts = new Map<string, Promise<void>>();
  async function later(input: unknown, options?: FactorSolveOptions & AsyncOptions): Promise<AnySolution> {
    // biome-ignore lint/correctness/useYield: this only reads the inputs, at once
    const request = await inBackground<FactorSolveOptions, Request>(options, function* (rest) {
      return requestOf(input, rest);
    });
    const kind = `${request.b.dtype} ${request.accuracy}`;
    const first = firsts.get(kind);
    if (first) await first;
    const job = runAsync(answer(factored, solver, request), { signal: options?.signal });
    const ignore = (): void => {};
    if (!first) firsts.set(kind, job.then(ignore, ignore));
    return job;
  }

  const object = {
    solve: (b: unknown, options?: FactorSolveOptions) => run(answer(factored, solver, requestOf(b, options))),
  };
  return Object.assign(object.solve, { async: later }) as FactorSolve<D>;
}

/** A factor that is unpacked when it is first read. The user gets a copy, which no solve reads. */
export function lazy<D extends DType>(routine: string, unpack: () => Dense & { finite?: boolean }): () => Matrix<D> {
  let matrix: Matrix<D> | undefined;
  return () => {
    if (matrix === undefined) {
      const factor = unpack();
      matrix = toMatrix<D>(factor.finite ? factor : inRange(factor, routine));
    }
    return matrix;
  };
}

/** Shows the factors in `console.log`, where getters would appear without their values. */
function inspect(this: Record<string, unknown>): object {
  const shown = (key: string): unknown => {
    try {
      return this[key];
    } catch (error) {
      return String(error);
    }
  };
  return Object.fromEntries(Object.keys(this).map((key) => [key, shown(key)]));
}

/** Adds `solve` to the factors. */
export function factorization<D extends DType, F extends object>(
  factored: Factored,
  factors: F,
): F & { solve: FactorSolve<D> } {
  const object = Object.assign(factors, { solve: solveOf<D>(factored) });
  return Object.defineProperty(object, INSPECT, { value: inspect });
}

/** The 0-based order of n rows after row k has been exchanged with row `partners[k]`, from 1, for each k in turn. */
export function orderAfter(n: number, partners: Int32Array): Int32Array {
  const order = new Int32Array(n);
  for (let i = 0; i < n; i++) order[i] = i;
  for (let k = 0; k < partners.length; k++) {
    const row = order[partners[k] - 1];
    order[partners[k] - 1] = order[k];
    order[k] = row;
  }
  return order;
}
