// Arithmetic entry by entry.
import { elementAt } from '../../matrix/dtype.js';
import { checkOptions, invalid, type NoOptions } from '../../matrix/options.js';
import { toBandMatrix, toMatrix, toVector } from '../../matrix/output.js';
import { isOperand, pairOf } from './broadcast.js';
import { combine, combineBands, givesBand, inFull, type Operation } from './combine.js';
import type { Entrywise, OperandLike } from './types.js';

function apply<R>(routine: string, op: Operation, a: unknown, b: unknown, options: NoOptions | undefined): R {
  if (options !== undefined && isOperand(options)) {
    throw invalid(
      'options',
      `must be an object: ${routine} takes two operands, so write ${routine}(${routine}(a, b), c)`,
    );
  }
  checkOptions(routine, options, []);
  const pair = pairOf(routine, a, b);
  if (givesBand(op, pair)) return toBandMatrix(combineBands(op, pair)) as R;
  const c = combine(op, inFull(pair.a), inFull(pair.b), pair.rows, pair.cols);
  if (pair.dimensions === 2) return toMatrix(c) as R;
  return (pair.dimensions === 1 ? toVector(c.data, c.dtype) : elementAt(c.data, c.dtype, 0)) as R;
}

/**
 * a + b, entry by entry, for matrices, vectors and numbers. Shapes broadcast as in NumPy: a vector counts as a row, and
 * a single row or column is repeated. The sum of two band matrices is a band matrix.
 *
 * @example
 * ```js
 * import { add } from 'lapack-native';
 *
 * console.log(add([[1, 2], [3, 4]], [10, 20]).toArray()); // [[11, 22], [13, 24]]
 * ```
 */
export function add<A extends OperandLike, B extends OperandLike>(a: A, b: B, options?: NoOptions): Entrywise<A, B> {
  return apply('add', 'A', a, b, options);
}

/**
 * a − b, entry by entry. The operands broadcast as those of {@link add} do.
 *
 * @example
 * ```js
 * import { mean, subtract } from 'lapack-native';
 *
 * const a = [[1, 10], [3, 30]];
 * console.log(subtract(a, mean(a, { axis: 0 })).toArray()); // [[-1, -10], [1, 10]]
 * ```
 */
export function subtract<A extends OperandLike, B extends OperandLike>(
  a: A,
  b: B,
  options?: NoOptions,
): Entrywise<A, B> {
  return apply('subtract', 'S', a, b, options);
}

/**
 * a·b, entry by entry: the product of matrices is `matmul`. The operands broadcast as those of {@link add} do, and the
 * result is a band matrix if either is one.
 *
 * @example
 * ```js
 * import { multiply } from 'lapack-native';
 *
 * console.log(multiply(2, Float32Array.of(1, 2, 3))); // Float32Array [2, 4, 6]
 * ```
 */
export function multiply<A extends OperandLike, B extends OperandLike>(
  a: A,
  b: B,
  options?: NoOptions,
): Entrywise<A, B, 'multiply'> {
  return apply('multiply', 'M', a, b, options);
}

/**
 * a/b, entry by entry. The operands broadcast as those of {@link add} do. A complex quotient overflows only if its
 * value does.
 *
 * @example
 * ```js
 * import { divide, vectorNorm } from 'lapack-native';
 *
 * const x = [3, 4];
 * console.log(divide(x, vectorNorm(x))); // [0.6, 0.8]
 * ```
 */
export function divide<A extends OperandLike, B extends OperandLike>(
  a: A,
  b: B,
  options?: NoOptions,
): Entrywise<A, B, 'divide'> {
  return apply('divide', 'D', a, b, options);
}
