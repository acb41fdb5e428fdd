// Sums, means and 2-norms, of everything or along an axis.
import type { DType, FloatArray } from '../../arrays.js';
import { type Band, isBand } from '../../matrix/band.js';
import { type Dense, dense } from '../../matrix/dense.js';
import { isComplex, realOf, type ScalarOf, widthOf } from '../../matrix/dtype.js';
import { type Operand, operandOrBandOf } from '../../matrix/input.js';
import { checkOptions, choice, invalid } from '../../matrix/options.js';
import { toVector } from '../../matrix/output.js';
import type { DTypeFor } from '../../matrix/parts.js';
import type { DTypeOf, MatrixLike, VectorLike, VectorOf } from '../../matrix/types.js';
import { bandCopy, storageOf, transposedWindow, windowOf } from '../../matrix/window.js';
import { family } from '../../routines/family.js';
import { MOST_INLINE } from './combine.js';
import { sumError } from './doubled.js';
import type { FormOf } from './types.js';

const linesums = family('linesums');
const total = family('total');

type Axis = 0 | 1 | undefined;

/** The options of `sum`, `mean` and `vectorNorm`. */
export interface AxisOptions<X extends Axis = Axis> {
  /** 0 gives a result for each column, and 1 for each row. Without it there is one for all the entries. */
  axis?: X | undefined;
}

type Along<F, D extends DType> = F extends 'vector' ? ScalarOf<D> : VectorOf<D>;

/** A number of type `D`, or a vector if `A` is a matrix and there is an axis `X`. */
export type Reduced<A, X, D extends DType = DTypeOf<A>> = X extends undefined ? ScalarOf<D> : Along<FormOf<A>, D>;

/** The sum of the entries, or their 2-norm. */
type Reduction = 'S' | 'N';

/** Below this, squares that have underflowed may matter. */
const LEAST_SQUARES = 2 ** -900;

/** The result for a few real numbers, or NaN if they come near the ends of the range and need the kernel's scaling. */
function reduceFew(op: Reduction, data: FloatArray, first: number, count: number, step: number): number {
  let head = 0;
  let tail = 0;
  for (let i = 0, k = first; i < count; i++, k += step) {
    const term = op === 'S' ? data[k] : data[k] * data[k];
    const sum = head + term;
    tail += sumError(head, term, sum);
    head = sum;
  }
  const sum = head + tail;
  if (!Number.isFinite(sum)) return Number.NaN;
  return op === 'S' ? sum : sum >= LEAST_SQUARES ? Math.sqrt(sum) : Number.NaN;
}

/** The sum of all entries over `divisor`, or their norm, in double precision. */
export function reduceAll(op: Reduction, { dtype, data }: Dense, divisor = 1): ScalarOf<DType> {
  const width = op === 'N' ? 1 : widthOf(dtype);
  const few = width === 1 && data.length <= MOST_INLINE ? reduceFew(op, data, 0, data.length, 1) : Number.NaN;
  if (!Number.isNaN(few)) return few / divisor;
  const { re, im } = total.now(realOf(dtype), { op, n: data.length / width, width, x: data, divisor });
  return width === 1 ? re : { re, im };
}

function reduceLines(op: Reduction, a: Dense, axis: 0 | 1, divisor: number): FloatArray {
  const { dtype, data } = a;
  const m = a.layout === 'col' ? a.rows : a.cols;
  const n = a.layout === 'col' ? a.cols : a.rows;
  const areContiguous = (axis === 0) === (a.layout === 'col');
  if (!isComplex(dtype) && Math.max(m, n, m * n) <= MOST_INLINE) {
    const sums = dense(dtype, areContiguous ? n : m, 1).data;
    let k = 0;
    for (; k < sums.length; k++) {
      sums[k] = (areContiguous ? reduceFew(op, data, k * m, m, 1) : reduceFew(op, data, k, n, m)) / divisor;
      if (Number.isNaN(sums[k])) break;
    }
    if (k === sums.length) return sums;
  }
  const lines = areContiguous ? 'C' : 'R';
  return linesums.now(realOf(dtype), { op, lines, m, n, width: widthOf(dtype), a: data, divisor }).sums;
}

/** A full matrix whose columns hold the entries of the band's columns, or of its rows for axis 1, and zeros. */
function linesOfBand(a: Band, axis: Axis): Dense {
  return storageOf(bandCopy(axis === 1 ? transposedWindow(windowOf(a)) : windowOf(a)));
}

function reduce<R>(routine: 'sum' | 'mean' | 'vectorNorm', input: unknown, options: AxisOptions | undefined): R {
  const given = checkOptions(routine, options, ['axis']).axis;
  const a: Operand | Band = operandOrBandOf(input, 'a');
  const isVector = !isBand(a) && a.isVector;
  const axis = given === undefined ? undefined : choice('axis', given, [0, 1]);
  if (isVector && axis === 1) throw invalid('axis', 'must be 0 or left out for a vector, but got 1');
  const op = routine === 'vectorNorm' ? 'N' : 'S';
  const divisor = routine === 'mean' ? (axis === 1 ? 1 : a.rows) * (axis === 0 ? 1 : a.cols) : 1;
  const entries = isBand(a) ? linesOfBand(a, axis) : a;
  if (axis === undefined || isVector) return reduceAll(op, entries, divisor) as R;
  return toVector(reduceLines(op, entries, isBand(a) ? 0 : axis, divisor), op === 'N' ? realOf(a.dtype) : a.dtype) as R;
}

/**
 * The sum of all entries, of each column (`axis: 0`) or of each row (`axis: 1`). It is compensated and in double
 * precision, so that its error does not grow with the length.
 *
 * @example
 * ```js
 * import { sum } from 'lapack-native';
 *
 * const a = [[1, 2], [3, 4]];
 * console.log(sum(a), sum(a, { axis: 0 })); // 10 and [4, 6]
 * ```
 */
export function sum<A extends MatrixLike | VectorLike, X extends Axis = undefined>(
  a: A,
  options?: AxisOptions<X>,
): Reduced<A, X> {
  return reduce('sum', a, options);
}

/**
 * The mean of all entries, of each column (`axis: 0`) or of each row (`axis: 1`). That of no entries is NaN.
 *
 * @example
 * ```js
 * import { mean } from 'lapack-native';
 *
 * console.log(mean([[1, 2], [3, 4]], { axis: 1 })); // [1.5, 3.5]
 * ```
 */
export function mean<A extends MatrixLike | VectorLike, X extends Axis = undefined>(
  a: A,
  options?: AxisOptions<X>,
): Reduced<A, X> {
  return reduce('mean', a, options);
}

/**
 * The 2-norm of all entries, of each column (`axis: 0`) or of each row (`axis: 1`). It overflows or underflows only if
 * its value does.
 *
 * @example
 * ```js
 * import { vectorNorm } from 'lapack-native';
 *
 * console.log(vectorNorm([[3, 4], [5, 12]], { axis: 1 })); // [5, 13]
 * ```
 */
export function vectorNorm<A extends MatrixLike | VectorLike, X extends Axis = undefined>(
  a: A,
  options?: AxisOptions<X>,
): Reduced<A, X, DTypeFor<number, DTypeOf<A>>> {
  return reduce('vectorNorm', a, options);
}
