// A product of several matrices, in the order that takes the fewest multiplications.
import { inBackground } from '../../call/background.js';
import { type AsyncOptions, run, type Steps } from '../../call/steps.js';
import type { JointDType } from '../../matrix/assemble.js';
import { type Band, isBand, isNarrow } from '../../matrix/band.js';
import { type Dense, withDType } from '../../matrix/dense.js';
import { complexOf, isComplex, promote, realOf } from '../../matrix/dtype.js';
import { matrixOrBandOf, type Operand } from '../../matrix/input.js';
import { checkOptions, invalid } from '../../matrix/options.js';
import { shapedLike } from '../../matrix/output.js';
import type { MatrixLike, ShapedLike, VectorLike } from '../../matrix/types.js';
import { isOperand } from './broadcast.js';
import { productOf } from './general-product.js';
import { assertConformable, lastFactorOf } from './matmul.js';

type Factor = Dense | Band;

/** For each i < j, the last factor on the left of the final product of factors i to j, by dynamic programming. */
export function cheapestSplits(factors: readonly Factor[]): number[][] {
  const costs = factors.map(() => factors.map(() => 0));
  const splits = factors.map(() => factors.map(() => 0));
  /** The entries that a product has to read of the factors from i to j, once they are one matrix. */
  const entries = (i: number, j: number): number => {
    const a = factors[i];
    return (i === j && isBand(a) && isNarrow(a) ? a.kl + a.ku + 1 : a.rows) * factors[j].cols;
  };
  for (let j = 1; j < factors.length; j++) {
    for (let i = j - 1; i >= 0; i--) {
      costs[i][j] = Number.POSITIVE_INFINITY;
      // Of equal costs, the order from left to right wins.
      for (let k = j - 1; k >= i; k--) {
        const last = Math.min(entries(i, k) * factors[j].cols, factors[i].rows * entries(k + 1, j));
        const cost = costs[i][k] + costs[k + 1][j] + last;
        if (cost < costs[i][j]) [costs[i][j], splits[i][j]] = [cost, k];
      }
    }
  }
  return splits;
}

/** `willWait` says that the caller may change the inputs between the steps. */
function* multiDotSteps<R>(inputs: readonly unknown[], options: object | undefined, willWait: boolean): Steps<R> {
  checkOptions('multiDot', options, []);
  const last = inputs.length - 1;
  if (last < 1) throw invalid('factors', `must be two or more, as in multiDot(A, B, C), but got ${inputs.length}`);
  const given = inputs.map((input, k) => (k === last ? lastFactorOf : matrixOrBandOf)(input, `factors[${k}]`));
  for (let k = 0; k < last; k++) assertConformable(given[k], `factors[${k}]`, given[k + 1], `factors[${k + 1}]`);

  // No partial product is rounded to less than the result's precision.
  const dtype = given.map((a) => a.dtype).reduce(promote);
  const factors = given.map((a): Factor => {
    const type = isComplex(a.dtype) ? complexOf(dtype) : realOf(dtype);
    if (type !== a.dtype)
      return isBand(a) ? { ...a, dtype: type, data: Float64Array.from(a.data) } : withDType(a, type);
    if (!willWait || last === 1) return a;
    return isBand(a)
      ? { ...a, data: a.data.slice() }
      : a.borrowed
        ? { ...a, data: a.data.slice(), borrowed: false }
        : a;
  });
  const splits = cheapestSplits(factors);
  function* product(i: number, j: number): Steps<Factor> {
    if (i === j) return factors[i];
    const left = yield* product(i, splits[i][j]);
    const right = yield* product(splits[i][j] + 1, j);
    return yield* productOf(left, right);
  }
  return shapedLike(given[last] as Operand, (yield* product(0, last)) as Dense) as R;
}

/** The factors, and the options if the last argument is a plain object and no matrix. */
function split(args: readonly unknown[]): [readonly unknown[], AsyncOptions | undefined] {
  const last = args.at(-1);
  const isOptions =
    last === undefined ? args.length > 2 : typeof last === 'object' && last !== null && !isOperand(last);
  return isOptions ? [args.slice(0, -1), last as AsyncOptions | undefined] : [args, undefined];
}

type Chain = [...MatrixLike[], MatrixLike | VectorLike] | MatrixLike[];

/** The product of the factors `F`: a vector if the last is one, and otherwise a `Matrix`. */
export type ChainProduct<F extends readonly unknown[]> = ShapedLike<
  F extends readonly [...unknown[], infer Last] ? Last : F[number],
  JointDType<F>
>;

/**
 * The product A·B·C·… of two or more factors, in the cheapest order. The last may be a vector, and then so is the result.
 *
 * @example
 * ```js
 * import { multiDot } from 'lapack-native';
 *
 * const a = [[1, 1], [0, 1]];
 * console.log(multiDot(a, a, a, [0, 1])); // [3, 1], by three products with a vector
 * ```
 */
export function multiDot<F extends Chain>(...factors: F): ChainProduct<F> {
  return run(multiDotSteps(...split(factors), false));
}

function multiDotAsync<F extends Chain>(...factors: F): Promise<ChainProduct<F>>;
function multiDotAsync<F extends Chain>(...args: [...F, AsyncOptions]): Promise<ChainProduct<F>>;
async function multiDotAsync(...args: unknown[]): Promise<unknown> {
  const [factors, options] = split(args);
  return inBackground(options, (rest) => multiDotSteps(factors, rest, true));
}

multiDot.async = multiDotAsync;
