import type { DType } from '../../arrays.js';
import { inBackground } from '../../call/background.js';
import { type AsyncOptions, run, type Steps } from '../../call/steps.js';
import { finiteSquare } from '../../matrix/arguments.js';
import { shiftDiagonal } from '../../matrix/blocks.js';
import { copyOf, type Dense, withDType, writable } from '../../matrix/dense.js';
import { promote, widthOf } from '../../matrix/dtype.js';
import type { Matrix } from '../../matrix/matrix.js';
import { checkOptions, type NoOptions } from '../../matrix/options.js';
import { toMatrix } from '../../matrix/output.js';
import type { DTypeOf, MatrixLike } from '../../matrix/types.js';
import { family } from '../../routines/family.js';
import { balance, intoFrame, outOfFrame, type Pattern, patternOf } from '../arithmetic/balancing.js';
import { isHermitian, makeHermitian } from '../arithmetic/hermitian.js';
import { product } from '../arithmetic/product.js';
import { inRange } from '../arithmetic/scaling.js';
import { scaledExponential } from './exp-pade.js';
import { commutes } from './refinement.js';

const expband = family('expband');

/** exp(2⁻ˢ·A), squared s times. If A is upper triangular, each stage gets its two longest diagonals exactly. */
function* scaleAndSquare(a: Dense, triangular: boolean, entrywise: boolean): Steps<Dense> {
  let { e: x, s, work } = yield* scaledExponential(copyOf(a), entrywise);
  for (shiftDiagonal(x, 1); ; s--) {
    if (triangular) yield* expband(a.dtype, { n: a.rows, p: 2 ** -s, t: a.data, f: x.data });
    if (s === 0) return x;
    [x, work] = [yield* product(x, x, { into: work }), x];
  }
}

/**
 * The same for a stiff A. Its slow rates would be lost in a sum with 1, so each stage is held as Σ + E for a diagonal Σ
 * of ones. A one moves into E when its entry has decayed by half. Then (Σ + E)² = Σ + (Σ·E + E·Σ + E²).
 */
function* scaleAndSquareOffsets(a: Dense): Steps<Dense> {
  const n = a.rows;
  const width = widthOf(a.dtype);
  const sigma = new Float64Array(n).fill(1);
  let { e, s, work } = yield* scaledExponential(copyOf(a), true);
  for (; ; s--) {
    for (let i = 0, k = 0; i < n; i++, k += (n + 1) * width) {
      if (s > 0 && e.data[k] > -0.5) continue;
      e.data[k] += sigma[i];
      sigma[i] = 0;
    }
    if (s === 0) return e;
    const [from, to] = [e.data, work.data];
    for (let j = 0, k = 0; j < n; j++) {
      for (let i = 0; i < n; i++) for (let part = 0; part < width; part++, k++) to[k] = (sigma[i] + sigma[j]) * from[k];
    }
    [e, work] = [yield* product(e, e, { into: work, beta: 1 }), e];
  }
}

/** Products are alike in all units, so the scaling has only to spare squarings and keep the numbers in range. */
function* entrywiseExponential(a: Dense, pattern: Pattern): Steps<Dense> {
  const { least } = yield* balance(a, pattern, 1);
  const b = yield* intoFrame(withDType(a, promote(a.dtype, 'float64')), least);
  const x = yield* pattern.triangular ? scaleAndSquare(b, true, true) : scaleAndSquareOffsets(b);
  return withDType(yield* outOfFrame(x, least), a.dtype);
}

function* exponential(a: Dense): Steps<Dense> {
  if (a.rows === 0) return a;
  const pattern = yield* patternOf(a);
  if (pattern.uneven) return yield* entrywiseExponential(a, pattern);
  const { plain, triangular } = pattern;
  const x = yield* outOfFrame(yield* scaleAndSquare(yield* intoFrame(a, plain), triangular, false), plain);
  return triangular || (yield* commutes(a, x)) ? x : yield* entrywiseExponential(a, pattern);
}

function* expmSteps<D extends DType>(input: unknown, options?: object): Steps<Matrix<D>> {
  checkOptions('expm', options, []);
  const a = writable(finiteSquare(input, 'A'));
  const x = yield* exponential(a);
  return toMatrix(inRange((yield* isHermitian(a)) ? yield* makeHermitian(x) : x, 'expm'));
}

/**
 * The matrix exponential.
 *
 * @example
 * ```js
 * import { expm } from 'lapack-native';
 *
 * const rotation = expm([[0, -1], [1, 0]]);
 * console.log(rotation.get(0, 0), rotation.get(1, 0)); // cos 1 and sin 1
 * ```
 */
export function expm<A extends MatrixLike>(a: A, options?: NoOptions): Matrix<DTypeOf<A>> {
  return run(expmSteps(a, options));
}

expm.async = <A extends MatrixLike>(a: A, options?: AsyncOptions): Promise<Matrix<DTypeOf<A>>> =>
  inBackground(options, (rest) => expmSteps(a, rest));
