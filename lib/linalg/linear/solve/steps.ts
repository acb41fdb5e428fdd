// The general path of `solve`, which the factorizations share.
import type { DType, FloatArray } from '../../../arrays.js';
import type { Steps } from '../../../call/steps.js';
import { dense } from '../../../matrix/dense.js';
import { promote } from '../../../matrix/dtype.js';
import { matrixOrBandOf, operandOf, orderOf } from '../../../matrix/input.js';
import { choice } from '../../../matrix/options.js';
import { shapedLike } from '../../../matrix/output.js';
import { assertRows } from '../factors/right-hand-side.js';
import { argumentsOf, dataOf, isBorrowed, type Source, weighing } from '../source.js';
import { failureOf, hasSolution, type NativeReport, nativeSolve } from './native.js';
import { digitsOf, type FastSolution, METHODS, type Solution, type SolveOptions } from './result.js';
import { concludeProof, nativeVerify } from './verified.js';

export type AnySolution = FastSolution<unknown> | Solution<unknown>;

/** The options, as the native call takes them. */
export interface Settings {
  readonly accuracy: 'A' | 'F' | 'E';
  readonly verified: boolean;
  readonly structure: number;
  readonly throws: boolean;
  readonly escalates: boolean;
}

const DEFAULTS: Settings = { accuracy: 'A', verified: false, structure: -1, throws: true, escalates: false };
const LETTERS = { auto: 'A', fast: 'F', extra: 'E', verified: 'E' } as const;

/** For options whose keys have been checked. */
export function settingsOf(options: SolveOptions | undefined): Settings {
  if (options === undefined) return DEFAULTS;
  const { accuracy, structure, onIllConditioned } = options;
  return {
    accuracy: LETTERS[choice('accuracy', accuracy, ['auto', 'fast', 'extra', 'verified'])],
    verified: accuracy === 'verified',
    structure: structure === undefined ? -1 : METHODS.indexOf(choice('structure', structure, METHODS)),
    throws: choice('onIllConditioned', onIllConditioned, ['throw', 'return', 'escalate']) !== 'return',
    escalates: onIllConditioned === 'escalate',
  };
}

export function conclude(
  result: NativeReport,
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

export function* solutionOf(source: Source, rightHandSide: unknown, settings: Settings): Steps<AnySolution> {
  const n = source.rows;
  const b = operandOf(rightHandSide, 'b');
  assertRows(b, source);
  const dtype = promote(source.dtype, b.dtype);
  const { accuracy, structure, escalates } = settings;
  const borrowed = isBorrowed(source) || b.borrowed;
  const isVector = b.isVector === true;
  const blayout: 'R' | 'C' = b.layout === 'row' ? 'R' : 'C';
  const [nrhs, data] = [b.cols, dataOf(b, dtype)];
  const system = argumentsOf(source, dtype, structure);
  const shaped = (x: FloatArray) => shapedLike(b, dense(dtype, n, nrhs, x));
  if (settings.verified) {
    const args = { ...system, escalates, blayout, nrhs, b: data };
    const proof = yield* weighing(source, (borrowed ? nativeVerify.borrowing : nativeVerify)(dtype, args));
    return concludeProof(proof, shaped, dtype, isVector, settings.throws);
  }
  // Spreading an object would take a tenth of a small solve.
  const { handle, adjoint, alayout, kl, ku, a } = system;
  const args = { handle, adjoint, structure, alayout, n, kl, ku, a, accuracy, escalates, blayout, nrhs, b: data };
  const result = yield* weighing(source, (borrowed ? nativeSolve.borrowing : nativeSolve)(dtype, args));
  return conclude(result, shaped(result.x), dtype, isVector, settings);
}

export function* solveSteps(matrix: unknown, rightHandSide: unknown, settings: Settings): Steps<AnySolution> {
  const a = matrixOrBandOf(matrix, 'A');
  orderOf(a, 'A', 'lstsq solves a rectangular system in the least-squares sense');
  return yield* solutionOf(a, rightHandSide, settings);
}
