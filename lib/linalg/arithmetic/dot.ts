// The two products of vectors.
import { transposed, withDType } from '../../matrix/dense.js';
import { isComplex, type Promote, promote, realOf, type ScalarOf, widthOf } from '../../matrix/dtype.js';
import { type Operand, operandOrBandOf, vectorOf } from '../../matrix/input.js';
import type { Matrix } from '../../matrix/matrix.js';
import { checkOptions, invalid, type NoOptions } from '../../matrix/options.js';
import { toMatrix } from '../../matrix/output.js';
import type { DTypeOf, VectorLike } from '../../matrix/types.js';
import { family } from '../../routines/family.js';
import { combine, MOST_INLINE } from './combine.js';
import { sumError } from './doubled.js';

const inner = family('inner');

function factorOf(input: unknown, name: string): Operand {
  const x = operandOrBandOf(input, name) as Operand;
  if (x.isVector) return x;
  throw invalid(name, `must be a vector, but got a ${x.rows}×${x.cols} matrix; matmul multiplies matrices`);
}

function dotOf(x: Operand, y: Operand): unknown {
  const n = x.rows;
  if (y.rows !== n) throw invalid('y', `must have ${n} entries, as x has, but has ${y.rows}`);
  const dtype = promote(x.dtype, y.dtype);
  if (n <= MOST_INLINE && !isComplex(dtype)) {
    let head = 0;
    let tail = 0;
    for (let k = 0; k < n; k++) {
      const term = x.data[k] * y.data[k];
      const sum = head + term;
      tail += sumError(head, term, sum);
      head = sum;
    }
    return Number.isFinite(tail) ? head + tail : head;
  }
  const args = { n, width: widthOf(dtype), x: withDType(x, dtype).data, y: withDType(y, dtype).data };
  const { re, im } = inner.now(realOf(dtype), args);
  return isComplex(dtype) ? { re, im } : re;
}

/**
 * The dot product Σ conj(xᵢ)·yᵢ. It is summed in double precision, with an error that does not grow with the length.
 *
 * @example
 * ```js
 * import { dot } from 'lapack-native';
 *
 * console.log(dot([1, 2, 3], [4, 5, 6])); // 32
 * ```
 */
export function dot<X extends VectorLike, Y extends VectorLike>(
  x: X,
  y: Y,
  options?: NoOptions,
): ScalarOf<Promote<DTypeOf<X>, DTypeOf<Y>>> {
  checkOptions('dot', options, []);
  return dotOf(factorOf(x, 'x'), factorOf(y, 'y')) as never;
}

/**
 * The matrix of the products xᵢ·yⱼ. Nothing is conjugated.
 *
 * @example
 * ```js
 * import { outer } from 'lapack-native';
 *
 * console.log(outer([1, 2], [3, 4, 5]).toArray()); // [[3, 4, 5], [6, 8, 10]]
 * ```
 */
export function outer<X extends VectorLike, Y extends VectorLike>(
  x: X,
  y: Y,
  options?: NoOptions,
): Matrix<Promote<DTypeOf<X>, DTypeOf<Y>>> {
  checkOptions('outer', options, []);
  const [column, row] = [vectorOf(x, 'x'), transposed(vectorOf(y, 'y'))];
  return toMatrix(combine('M', column, row, column.rows, row.cols));
}
