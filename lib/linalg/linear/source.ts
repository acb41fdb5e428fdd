// The square system behind solve, inv and det: a matrix, or a factorization that the addon keeps.
import type { DType, FloatArray } from '../../arrays.js';
import type { Handle } from '../../call/handle.js';
import type { Steps } from '../../call/steps.js';
import { type Band, isBand } from '../../matrix/band.js';
import { type Dense, dense, isColumnMajor, withDType } from '../../matrix/dense.js';
import { isSingle } from '../../matrix/dtype.js';

/** A matrix that has been factored, or its adjoint. */
export interface Kept extends Pick<Dense, 'rows' | 'cols' | 'dtype'> {
  readonly handle: Handle;
  readonly adjoint: boolean;
}

export type Source = Dense | Band | Kept;

export const isKept = (source: Source): source is Kept => 'handle' in source;

/** The first arguments of the routines in lib/routines/internal/system.decl. */
export interface SourceArguments {
  handle: number;
  adjoint: boolean;
  structure: number;
  alayout: 'C' | 'R' | 'B';
  n: number;
  kl: number;
  ku: number;
  a: FloatArray;
}

const NO_DATA = { single: new Float32Array(0), double: new Float64Array(0) };

/** The data of `a` as `dtype`, arranged as it is. */
export function dataOf(a: Dense | Band, dtype: DType): FloatArray {
  return withDType(isBand(a) ? dense(a.dtype, a.kl + a.ku + 1, a.cols, a.data) : a, dtype).data;
}

export function argumentsOf(source: Source, dtype: DType, structure = -1): SourceArguments {
  const n = source.cols;
  if (isKept(source)) {
    const a = isSingle(dtype) ? NO_DATA.single : NO_DATA.double;
    return { handle: source.handle.id, adjoint: source.adjoint, structure, alayout: 'C', n, kl: 0, ku: 0, a };
  }
  const band = isBand(source);
  const alayout = band ? 'B' : isColumnMajor(source) ? 'C' : 'R';
  const [kl, ku] = band ? [source.kl, source.ku] : [0, 0];
  return { handle: 0, adjoint: false, structure, alayout, n, kl, ku, a: dataOf(source, dtype) };
}

/** Whether the user can reach the data, so that a job must work on a copy. */
export const isBorrowed = (source: Source): boolean => !isKept(source) && (isBand(source) || source.borrowed);

/** The result of a routine that has worked on `source`, whose factorization may have grown meanwhile. */
export function* weighing<R extends { bytes: number }>(source: Source, call: Steps<R>): Steps<R> {
  const result = yield* call;
  if (isKept(source)) source.handle.weigh(result.bytes);
  return result;
}
