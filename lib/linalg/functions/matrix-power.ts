import type { DType } from '../../arrays.js';
import { inBackground } from '../../call/background.js';
import { type AsyncOptions, run, type Steps } from '../../call/steps.js';
import { describe, LapackError } from '../../error.js';
import { finiteSquare } from '../../matrix/arguments.js';
import { identity } from '../../matrix/blocks.js';
import { columnMajor, type Dense, dense, withDType, writable } from '../../matrix/dense.js';
import type { ComplexOf } from '../../matrix/dtype.js';
import type { Matrix } from '../../matrix/matrix.js';
import { checkOptions, invalid, type NoOptions } from '../../matrix/options.js';
import { toMatrix } from '../../matrix/output.js';
import type { DTypeOf, MatrixLike } from '../../matrix/types.js';
import { family } from '../../routines/family.js';
import { isHermitian, makeHermitian } from '../arithmetic/hermitian.js';
import { product } from '../arithmetic/product.js';
import { inRange, overflow } from '../arithmetic/scaling.js';
import { inverseOf } from '../linear/inv.js';
import { keepingReal } from './branch-cut.js';
import { fractionalPower } from './fractional-power.js';
import { assertDone } from './outcome.js';
import { principalRoot } from './principal-root.js';

const intpow = family('intpow');

/** The type of Aᵖ, which can be complex for a real A unless `P` is known to be an integer. */
export type MatrixPower<D extends DType, P extends number> = Matrix<`${P}` extends `${bigint}` ? D : D | ComplexOf<D>>;

/** The solver's inverse. Its refusal would advise options that are not ours. */
function* inverse(a: Dense): Steps<Dense> {
  try {
    return dense(a.dtype, a.rows, a.rows, (yield* inverseOf(a)).data);
  } catch (cause) {
    if (cause instanceof LapackError && cause.code === 'ERR_NON_FINITE') throw overflow('matrixPower', a.dtype);
    if (!(cause instanceof LapackError && cause.code === 'ERR_SINGULAR')) throw cause;
    const message = 'A must be nonsingular to have a negative power, but is singular to working precision';
    throw new LapackError('ERR_SINGULAR', message, {
      routine: 'matrixPower',
      argument: 'A',
      rcond: cause.rcond,
      cause,
    });
  }
}

/** That of a column-major A. If it is borrowed, this must be the first step. */
function* integerPower(a: Dense, p: number): Steps<Dense> {
  const { rows: n, dtype } = a;
  if (p === 0 || n === 0) return identity(dtype, n);
  if (p < 0) return yield* integerPower(yield* inverse(a), -p);
  const { x, info } = yield* (a.borrowed ? intpow.borrowing : intpow)(dtype, { n, p, a: a.data });
  assertDone(info, 'matrixPower', dtype);
  return dense(dtype, n, n, x);
}

/** The two parts of p have one sign, so that neither power undoes the other. */
function* realPower(a: Dense, p: number): Steps<Dense> {
  const whole = Math.trunc(p);
  const part = yield* p - whole === 0.5 ? principalRoot(a) : fractionalPower(a, p - whole);
  const x = whole === 0 ? part.x : yield* product(withDType(yield* integerPower(a, whole), part.x.dtype), part.x);
  return inRange(!part.crossed && (yield* isHermitian(a)) ? yield* makeHermitian(x) : x, 'matrixPower');
}

function* powerSteps<D extends DType>(input: unknown, p: number, options?: object): Steps<Matrix<D>> {
  checkOptions('matrixPower', options, []);
  const a = finiteSquare(input, 'A');
  if (!Number.isFinite(p)) throw invalid('p', `must be a finite real number, but got ${describe(p)}`);
  if (!Number.isInteger(p) && a.rows > 0) return toMatrix(yield* keepingReal(writable(a), (b) => realPower(b, p)));
  if (p >= 0) return toMatrix(yield* integerPower(columnMajor(a), p));
  const copy = writable(a);
  const x = yield* integerPower(copy, p);
  return toMatrix((yield* isHermitian(copy)) ? yield* makeHermitian(x) : x);
}

/**
 * Aᵖ for any real p. For a fraction it is the principal power, which for a real matrix is real unless that has a
 * negative eigenvalue.
 *
 * @example
 * ```js
 * import { matrixPower } from 'lapack-native';
 *
 * console.log(matrixPower([[1, 1], [1, 0]], 10).get(0, 1)); // 55
 * console.log(matrixPower([[0.9, 0.1], [0.2, 0.8]], 1 / 12).toArray()); // a month of a year's transitions
 * ```
 */
export function matrixPower<A extends MatrixLike, P extends number>(
  a: A,
  p: P,
  options?: NoOptions,
): MatrixPower<DTypeOf<A>, P> {
  return run(powerSteps(a, p, options));
}

matrixPower.async = <A extends MatrixLike, P extends number>(
  a: A,
  p: P,
  options?: AsyncOptions,
): Promise<MatrixPower<DTypeOf<A>, P>> => inBackground(options, (rest) => powerSteps(a, p, rest));
