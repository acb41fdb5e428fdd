import type { DType, FloatArray } from '../call/arrays.js';
import { type AsyncOptions, run, type Steps } from '../call/steps.js';
import { type Band, isBand } from '../matrix/band.js';
import { type Dense, dense, withDType } from '../matrix/dense.js';
import { type Promote, promote } from '../matrix/dtype.js';
import { matrixOrBandOf, operandOf, orderOf } from '../matrix/input.js';
import { checkOptions, choice, invalid } from '../matrix/options.js';
import { shapedLike } from '../matrix/output.js';
import type { DTypeOf, MatrixLike, ShapedLike, VectorLike } from '../matrix/types.js';
import { inBackground } from './background.js';
import { failureOf, hasSolution, METHODS, type NativeResult, nativeSolve } from './solve-native.js';
import {
  type Accuracy,
  digitsOf,
  type FastSolution,
  type Solution,
  type SolutionAt,
  type SolveOptions,
} from './solve-result.js';
import { readSmall, smallA, smallB } from './solve-small.js';
import { verifiedSteps } from './verified.js';

export type AnySolution = FastSolution<unknown> | Solution<unknown>;

type SolutionOf<A, B, Level extends Accuracy> = SolutionAt<Level, ShapedLike<B, Promote<DTypeOf<A>, DTypeOf<B>>>>;

/** The options, as the native call takes them. */
export interface Settings {
  readonly accuracy: 'A' | 'F' | 'E';
  readonly verified: boolean;
  readonly structure: number;
  readonly throws: boolean;
}

const DEFAULTS: Settings = { accuracy: 'A', verified: false, structure: -1, throws: true };
const LETTERS = { auto: 'A', fast: 'F', extra: 'E', verified: 'E' } as const;

export function settingsOf(options: SolveOptions | undefined): Settings {
  if (options === undefined) return DEFAULTS;
  const { accuracy, structure, onIllConditioned } = checkOptions('solve', options, [
    'accuracy',
    'structure',
    'onIllConditioned',
  ]);
  return {
    accuracy: LETTERS[choice('accuracy', accuracy, ['auto', 'fast', 'extra', 'verified'])],
    verified: accuracy === 'verified',
    structure: structure === undefined ? -1 : METHODS.indexOf(choice('structure', structure, METHODS)),
    throws: choice('onIllConditioned', onIllConditioned, ['throw', 'return']) === 'throw',
  };
}

export function conclude(
  result: NativeResult,
  x: unknown,
  dtype: DType,
  isVector: boolean,
  settings: Settings,
): AnySolution {
  const { rcond, bound: errorBound } = result;
  const digits = digitsOf(errorBound, dtype);
  if (!hasSolution(result) || (digits === 0 && settings.throws)) throw failureOf(result, isVector);
  const method = METHODS[result.method];
  return settings.accuracy === 'F' ? { x, method } : { x, method, rcond, errorBound, digits };
}

/** The data of `a` as `dtype`, arranged as it is. */
function dataOf(a: Dense | Band, dtype: DType): FloatArray {
  return withDType(isBand(a) ? dense(a.dtype, a.kl + a.ku + 1, a.cols, a.data) : a, dtype).data;
}

export function* solveSteps(matrix: unknown, rightHandSide: unknown, settings: Settings): Steps<AnySolution> {
  const a = matrixOrBandOf(matrix, 'A');
  const n = orderOf(a, 'A', 'lstsq solves a rectangular system in the least-squares sense');
  const b = operandOf(rightHandSide, 'b');
  const isVector = b.isVector === true;
  if (b.rows !== n)
    throw invalid('b', `must have ${n} ${isVector ? 'entries' : 'rows'}, as A is ${n}×${n}, but has ${b.rows}`);
  const dtype = promote(a.dtype, b.dtype);
  if (settings.verified) return yield* verifiedSteps(a, b, dtype, settings);
  const band = isBand(a);
  const call = band || a.borrowed || b.borrowed ? nativeSolve.borrowing : nativeSolve;
  const result = yield* call(dtype, {
    accuracy: settings.accuracy,
    structure: settings.structure,
    alayout: band ? 'B' : a.layout === 'row' ? 'R' : 'C',
    blayout: b.layout === 'row' ? 'R' : 'C',
    n,
    kl: band ? a.kl : 0,
    ku: band ? a.ku : 0,
    nrhs: b.cols,
    a: dataOf(a, dtype),
    b: dataOf(b, dtype),
  });
  return conclude(result, shapedLike(b, dense(dtype, n, b.cols, result.x)), dtype, isVector, settings);
}

/** Solves a small real system with one right-hand side, and otherwise returns nothing. */
function solveSmall(a: unknown, b: unknown, settings: Settings): AnySolution | undefined {
  const n = settings.verified ? undefined : readSmall(a, b);
  if (n === undefined) return undefined;
  const { accuracy, structure } = settings;
  const args = {
    accuracy,
    structure,
    alayout: 'C',
    blayout: 'C',
    n,
    kl: 0,
    ku: 0,
    nrhs: 1,
    a: smallA,
    b: smallB,
  } as const;
  const result = nativeSolve.now('float64', args);
  return conclude(result, result.x, 'float64', true, settings);
}

/**
 * Solves A·x = b, for a vector or a matrix b, and says how many digits of x can be trusted. It finds the structure of A,
 * equilibrates, and refines x with residuals in doubled precision. It throws ERR_SINGULAR if no digit can be trusted.
 */
export function solve<A extends MatrixLike, B extends VectorLike | MatrixLike, Level extends Accuracy = 'auto'>(
  a: A,
  b: B,
  options?: SolveOptions<Level>,
): SolutionOf<A, B, Level> {
  const settings = settingsOf(options);
  return (solveSmall(a, b, settings) ?? run(solveSteps(a, b, settings))) as SolutionOf<A, B, Level>;
}

/** {@link solve}, on another thread. */
solve.async = <A extends MatrixLike, B extends VectorLike | MatrixLike, Level extends Accuracy = 'auto'>(
  a: A,
  b: B,
  options?: SolveOptions<Level> & AsyncOptions,
): Promise<SolutionOf<A, B, Level>> =>
  inBackground<SolveOptions, AnySolution>(options, (rest) => solveSteps(a, b, settingsOf(rest))) as Promise<
    SolutionOf<A, B, Level>
  >;
