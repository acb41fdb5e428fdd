// The general path of `solve`, which the factorizations share.
import type { DType, FloatArray } from '../../../arrays.js';
import type { Steps } from '../../../call/steps.js';
import { type Band, isBand } from '../../../matrix/band.js';
import { type Dense, dense, withDType } from '../../../matrix/dense.js';
import { promote } from '../../../matrix/dtype.js';
import { matrixOrBandOf, operandOf, orderOf } from '../../../matrix/input.js';
import { checkOptions, choice, invalid } from '../../../matrix/options.js';
import { shapedLike } from '../../../matrix/output.js';
import { failureOf, hasSolution, type NativeResult, nativeSolve } from './native.js';
import { digitsOf, type FastSolution, METHODS, type Solution, type SolveOptions } from './result.js';
import { verifiedSteps } from './verified.js';

export type AnySolution = FastSolution<unknown> | Solution<unknown>;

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
