import type { DType } from '../../arrays.js';
import { inBackground } from '../../call/background.js';
import { type AsyncOptions, run, type Steps } from '../../call/steps.js';
import { LapackError } from '../../error.js';
import { finiteMatrix, finiteShaped, finiteSquare } from '../../matrix/arguments.js';
import { identity } from '../../matrix/blocks.js';
import { type Dense, dense, largestOf, withDType, writable } from '../../matrix/dense.js';
import { epsOf, type Promote, promote } from '../../matrix/dtype.js';
import type { Matrix } from '../../matrix/matrix.js';
import { checkOptions, invalid } from '../../matrix/options.js';
import { toMatrix } from '../../matrix/output.js';
import type { DTypeOf, MatrixLike } from '../../matrix/types.js';
import { inRange } from '../arithmetic/scaling.js';
import { symmetrize } from '../spectral/hermitian/symmetry.js';
import { isNonsingular } from '../spectral/nonsymmetric/nonsingular.js';
import { stabilisingSolution } from './riccati/ladder.js';
import type { Time } from './triangular-pencil.js';

type Optional = MatrixLike | undefined;

/** The options of {@link solveRiccati} and {@link solveDiscreteRiccati}. */
export interface RiccatiOptions<E extends Optional = Optional, S extends Optional = Optional> {
  /** The nonsingular E of a descriptor system, n×n like A. The default is the identity. */
  e?: E;
  /** The cost S that couples states and inputs, n×m like B. The default is 0. */
  s?: S;
}

/** 'float32' widens no type. */
type OptionalDType<M> = M extends undefined ? 'float32' : DTypeOf<M>;

/** The element type that holds those of all the matrices of a Riccati equation. */
export type RiccatiDType<A, B, Q, R, E = undefined, S = undefined> = Promote<
  Promote<Promote<DTypeOf<A>, DTypeOf<B>>, Promote<DTypeOf<Q>, DTypeOf<R>>>,
  Promote<OptionalDType<E>, OptionalDType<S>>
>;

function* riccatiSteps<D extends DType>(time: Time, inputs: unknown[], options?: RiccatiOptions): Steps<Matrix<D>> {
  const routine = time === 'discrete' ? 'solveDiscreteRiccati' : 'solveRiccati';
  const extras = checkOptions(routine, options, ['e', 's']);
  const [givenA, givenB] = [finiteSquare(inputs[0], 'A'), finiteMatrix(inputs[1], 'B')];
  const n = givenA.rows;
  if (givenB.rows !== n)
    throw invalid('B', `must have ${n} rows, as A is ${n}×${n}, but is ${givenB.rows}×${givenB.cols}`);
  // An array of no rows cannot say how many columns it has.
  const m = n === 0 && Array.isArray(inputs[1]) ? finiteSquare(inputs[3], 'R').rows : givenB.cols;
  const [givenQ, givenR] = [
    finiteShaped(inputs[2], 'Q', n, n, 'like A'),
    finiteShaped(inputs[3], 'R', m, m, "to fit B's columns"),
  ];
  const givenE = extras.e === undefined ? undefined : finiteShaped(extras.e, 'e', n, n, 'like A');
  const givenS = extras.s === undefined ? undefined : finiteShaped(extras.s, 's', n, m, 'like B');
  const dtype = [givenB, givenQ, givenR, givenE, givenS].reduce(
    (type, x) => promote(type, x?.dtype ?? type),
    givenA.dtype,
  );
  const working = promote(dtype, 'float64');
  const own = (x: Dense): Dense => writable(x, working);
  // No input at all is the same as one that does nothing.
  const [b, r] = m === 0 ? [dense(working, n, 1), identity(working, 1)] : [own(givenB), own(givenR)];
  const [a, q, e] = [own(givenA), own(givenQ), givenE && own(givenE)];
  const s = givenS && m > 0 ? own(givenS) : dense(working, n, b.cols);
  if (n === 0) return toMatrix(dense(dtype, 0, 0));

  const advice = 'pass its mean with its adjoint if that is what you mean';
  yield* symmetrize({ a: q, largest: largestOf(q.data) }, 'Q', givenQ.dtype, advice);
  yield* symmetrize({ a: r, largest: largestOf(r.data) }, 'R', givenR.dtype, advice);
  for (const [argument, x] of [
    ['R', time === 'continuous' && r],
    ['e', e],
  ] as const) {
    if (!x || (yield* isNonsingular(x, epsOf(working)))) continue;
    const message = `${argument} must be nonsingular in ${routine}, but is singular to working precision`;
    throw new LapackError('ERR_SINGULAR', message, { routine, argument });
  }
  const x = yield* stabilisingSolution({ time, a, b, q, r, s, e }, routine);
  return toMatrix(inRange(withDType(x, dtype), routine));
}

const asyncForm =
  (time: Time) =>
  <
    A extends MatrixLike,
    B extends MatrixLike,
    Q extends MatrixLike,
    R extends MatrixLike,
    E extends Optional = undefined,
    S extends Optional = undefined,
  >(
    a: A,
    b: B,
    q: Q,
    r: R,
    options?: RiccatiOptions<E, S> & AsyncOptions,
  ): Promise<Matrix<RiccatiDType<A, B, Q, R, E, S>>> =>
    inBackground(options, (rest) => riccatiSteps(time, [a, b, q, r], rest));

/**
 * The stabilising solution X of Aᴴ·X + X·A − X·B·R⁻¹·Bᴴ·X + Q = 0, which is exactly Hermitian. With the options, it is that
 * of Aᴴ·X·E + Eᴴ·X·A − (Eᴴ·X·B + S)·R⁻¹·(Bᴴ·X·E + Sᴴ) + Q = 0. Throws ERR_SINGULAR if there is none.
 *
 * @example
 * ```js
 * import { solveRiccati } from 'lapack-native';
 *
 * // The regulator of a double integrator.
 * const x = solveRiccati([[0, 1], [0, 0]], [[0], [1]], [[1, 0], [0, 2]], [[1]]);
 * console.log(x.toArray()); // [[2, 1], [1, 2]]
 * ```
 */
export function solveRiccati<
  A extends MatrixLike,
  B extends MatrixLike,
  Q extends MatrixLike,
  R extends MatrixLike,
  E extends Optional = undefined,
  S extends Optional = undefined,
>(a: A, b: B, q: Q, r: R, options?: RiccatiOptions<E, S>): Matrix<RiccatiDType<A, B, Q, R, E, S>> {
  return run(riccatiSteps('continuous', [a, b, q, r], options));
}

solveRiccati.async = asyncForm('continuous');

/**
 * The stabilising solution X of Aᴴ·X·A − Eᴴ·X·E − (Aᴴ·X·B + S)·(R + Bᴴ·X·B)⁻¹·(Bᴴ·X·A + Sᴴ) + Q = 0, which is exactly
 * Hermitian. By default E = I and S = 0. A and R may be singular. Throws ERR_SINGULAR if there is no such solution.
 *
 * @example
 * ```js
 * import { solveDiscreteRiccati } from 'lapack-native';
 *
 * console.log(solveDiscreteRiccati([[1]], [[1]], [[1]], [[2]]).get(0, 0)); // 2
 * ```
 */
export function solveDiscreteRiccati<
  A extends MatrixLike,
  B extends MatrixLike,
  Q extends MatrixLike,
  R extends MatrixLike,
  E extends Optional = undefined,
  S extends Optional = undefined,
>(a: A, b: B, q: Q, r: R, options?: RiccatiOptions<E, S>): Matrix<RiccatiDType<A, B, Q, R, E, S>> {
  return run(riccatiSteps('discrete', [a, b, q, r], options));
}

solveDiscreteRiccati.async = asyncForm('discrete');
