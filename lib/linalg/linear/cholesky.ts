import type { DType } from '../../arrays.js';
import { inBackground } from '../../call/background.js';
import { type AsyncOptions, run, type Steps } from '../../call/steps.js';
import { LapackError } from '../../error.js';
import { denseOf, orderOf } from '../../matrix/input.js';
import type { Matrix } from '../../matrix/matrix.js';
import { checkOptions, type NoOptions } from '../../matrix/options.js';
import type { DTypeOf, MatrixLike } from '../../matrix/types.js';
import { admitAndFactor } from './factors/admit.js';
import { type FactorSolve, factorization, lazy } from './factors/object.js';
import { partOf } from './factors/parts.js';

/** A = `l`·`l`ᴴ. */
export interface Cholesky<D extends DType = DType> {
  /** Lower triangular, with a positive diagonal. */
  readonly l: Matrix<D>;
  /** Solves A·x = b, as the function `solve` does. */
  readonly solve: FactorSolve<D>;
}

function* choleskySteps<D extends DType>(input: unknown, options?: object): Steps<Cholesky<D>> {
  checkOptions('cholesky', options, []);
  const a = denseOf(input, 'A');
  const n = orderOf(a, 'A');
  const factored = yield* admitAndFactor(a, 'cholesky');
  const { f, info: minor } = factored.factors;
  if (minor > 0) {
    const message = `A must be positive definite, but its leading ${minor}×${minor} block is not; ldl factors an indefinite or singular matrix`;
    throw new LapackError('ERR_NOT_POSITIVE_DEFINITE', message, { routine: 'cholesky', argument: 'A', minor });
  }
  const l = lazy<D>('cholesky', () =>
    run(partOf(f, 'lower', { exponents: new Int32Array(n).fill(-factored.exponent / 2) })),
  );
  return factorization(factored, {
    get l() {
      return l();
    },
  });
}

/** The Cholesky factorization of a symmetric or Hermitian positive definite matrix. Both triangles are checked. */
export function cholesky<A extends MatrixLike>(a: A, options?: NoOptions): Cholesky<DTypeOf<A>> {
  return run(choleskySteps(a, options));
}

/** {@link cholesky}, on another thread. */
cholesky.async = <A extends MatrixLike>(a: A, options?: AsyncOptions): Promise<Cholesky<DTypeOf<A>>> =>
  inBackground(options, (rest) => choleskySteps(a, rest));
