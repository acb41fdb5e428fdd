import type { DType } from '../../arrays.js';
import { inBackground } from '../../call/background.js';
import { type AsyncOptions, run, type Steps } from '../../call/steps.js';
import type { Band } from '../../matrix/band.js';
import type { Dense } from '../../matrix/dense.js';
import type { Promote } from '../../matrix/dtype.js';
import { denseOf, matrixOrBandOf, type Operand, operandOrBandOf } from '../../matrix/input.js';
import { checkOptions, invalid, type NoOptions } from '../../matrix/options.js';
import { shapedLike } from '../../matrix/output.js';
import type { DTypeOf, MatrixLike, ShapedLike, VectorLike } from '../../matrix/types.js';
import { isOperand } from './broadcast.js';
import { productNow, productOf } from './general-product.js';

/** A last factor, which may be a vector. `[]` is a matrix. */
export function lastFactorOf(input: unknown, name: string): Operand | Band {
  return Array.isArray(input) && input.length === 0 ? denseOf(input, name) : operandOrBandOf(input, name);
}

export function assertConformable(a: Dense | Band, aName: string, b: Operand | Band, bName: string): void {
  if (b.rows === a.cols) return;
  const [parts, given] = (b as Operand).isVector ? ['entries', `has ${b.rows}`] : ['rows', `is ${b.rows}×${b.cols}`];
  throw invalid(bName, `must have ${a.cols} ${parts}, as ${aName} is ${a.rows}×${a.cols}, but ${given}`);
}

function refuseThirdFactor(options: unknown): void {
  if (typeof options !== 'object' || !isOperand(options)) return;
  throw invalid('options', 'must be an object: matmul takes two factors, and multiDot(A, B, C) takes more');
}

function factorsOf(a: unknown, b: unknown, options?: object): { left: Dense | Band; right: Operand | Band } {
  refuseThirdFactor(options);
  checkOptions('matmul', options, []);
  const left = matrixOrBandOf(a, 'A');
  const right = lastFactorOf(b, 'B');
  assertConformable(left, 'A', right, 'B');
  return { left, right };
}

function* matmulSteps<B, D extends DType>(a: unknown, b: unknown, options?: object): Steps<ShapedLike<B, D>> {
  const { left, right } = factorsOf(a, b, options);
  return shapedLike(right as Operand, yield* productOf(left, right));
}

type Product<A, B> = ShapedLike<B, Promote<DTypeOf<A>, DTypeOf<B>>>;

/**
 * The product A·B, which is a vector if B is one. `matmul(a.T, a)` takes half the work and is exactly symmetric, and
 * `matmul(a.adjoint(), a)` is exactly Hermitian. NaN and Inf are passed on.
 *
 * @example
 * ```js
 * import { matmul } from 'lapack-native';
 *
 * const a = [[1, 2], [3, 4]];
 * console.log(matmul(a, a).toArray()); // [[7, 10], [15, 22]]
 * console.log(matmul(a, [1, 1])); // [3, 7]
 * ```
 */
export function matmul<A extends MatrixLike, B extends MatrixLike | VectorLike>(
  a: A,
  b: B,
  options?: NoOptions,
): Product<A, B> {
  const { left, right } = factorsOf(a, b, options);
  return shapedLike(right as Operand, productNow(left, right) ?? run(productOf(left, right)));
}

matmul.async = <A extends MatrixLike, B extends MatrixLike | VectorLike>(
  a: A,
  b: B,
  options?: AsyncOptions,
): Promise<Product<A, B>> => inBackground(options, (rest) => matmulSteps(a, b, rest));
