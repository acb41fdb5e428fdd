import type { DType } from '../../arrays.js';
import { inBackground } from '../../call/background.js';
import { type AsyncOptions, run, type Steps } from '../../call/steps.js';
import { finiteSquare } from '../../matrix/arguments.js';
import { isTriangular, transposeOf } from '../../matrix/blocks.js';
import { copyOf, type Dense, writable } from '../../matrix/dense.js';
import type { Matrix } from '../../matrix/matrix.js';
import { checkOptions, type NoOptions } from '../../matrix/options.js';
import { toMatrix } from '../../matrix/output.js';
import type { DTypeOf, MatrixLike } from '../../matrix/types.js';
import { family } from '../../routines/family.js';
import { isHermitian, makeHermitian } from '../arithmetic/hermitian.js';
import { product } from '../arithmetic/product.js';
import { balance, inRange, rescale } from '../arithmetic/scaling.js';
import { scaledExponential } from './exp-pade.js';

const expband = family('expband');

/** exp(2⁻ˢ·A), squared s times. If A is upper triangular, each stage gets its two longest diagonals exactly. */
function* scaleAndSquare(a: Dense, triangular: boolean): Steps<Dense> {
  let { x, s, work } = yield* scaledExponential(triangular ? copyOf(a) : a);
  for (; ; s--) {
    if (triangular) yield* expband(a.dtype, { n: a.rows, p: 2 ** -s, t: a.data, f: x.data });
    if (s === 0) return x;
    [x, work] = [yield* product(x, x, { into: work }), x];
  }
}

function* exponential(a: Dense): Steps<Dense> {
  if (a.rows === 0) return a;
  if (isTriangular(a, 'upper')) return yield* scaleAndSquare(a, true);
  if (isTriangular(a, 'lower')) return transposeOf(yield* scaleAndSquare(transposeOf(a), true));
  if (yield* isHermitian(a)) return yield* makeHermitian(yield* scaleAndSquare(a, false));
  const { a: balanced, d } = yield* balance(a);
  return rescale(yield* scaleAndSquare(balanced, false), d, 1, d, -1);
}

function* expmSteps<D extends DType>(input: unknown, options?: object): Steps<Matrix<D>> {
  checkOptions('expm', options, []);
  return toMatrix(inRange(yield* exponential(writable(finiteSquare(input, 'A'))), 'expm'));
}

/** The matrix exponential. */
export function expm<A extends MatrixLike>(a: A, options?: NoOptions): Matrix<DTypeOf<A>> {
  return run(expmSteps(a, options));
}

expm.async = <A extends MatrixLike>(a: A, options?: AsyncOptions): Promise<Matrix<DTypeOf<A>>> =>
  inBackground(options, (rest) => expmSteps(a, rest));
