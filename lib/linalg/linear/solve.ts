import { inBackground } from '../../call/background.js';
import { type AsyncOptions, run } from '../../call/steps.js';
import type { Promote } from '../../matrix/dtype.js';
import { checkOptions } from '../../matrix/options.js';
import type { DTypeOf, MatrixLike, ShapedLike, VectorLike } from '../../matrix/types.js';
import type { Accuracy, SolutionAt, SolveOptions } from './solve/result.js';
import { solveSmall } from './solve/small.js';
import { type AnySolution, type Settings, settingsOf, solveSteps } from './solve/steps.js';

type SolutionOf<A, B, Level extends Accuracy> = SolutionAt<Level, ShapedLike<B, Promote<DTypeOf<A>, DTypeOf<B>>>>;

const KEYS = ['accuracy', 'structure', 'onIllConditioned'] as const;

const checked = (options: SolveOptions | undefined): Settings =>
  settingsOf(options === undefined ? undefined : checkOptions('solve', options, KEYS));

/**
 * Solves A·x = b, for a vector or a matrix b, and says how many digits of x can be trusted. It finds the structure of A,
 * equilibrates, and refines x with residuals in doubled precision. It throws ERR_SINGULAR if no digit can be trusted.
 *
 * @example
 * ```js
 * import { solve } from 'lapack-native';
 *
 * const { x, digits } = solve([[4, 1], [1, 3]], [1, 2]);
 * console.log(x, digits); // 1/11 and 7/11, to 15 digits
 * ```
 */
export function solve<A extends MatrixLike, B extends VectorLike | MatrixLike, Level extends Accuracy = 'auto'>(
  a: A,
  b: B,
  options?: SolveOptions<Level>,
): SolutionOf<A, B, Level> {
  const settings = checked(options);
  return (solveSmall(a, b, settings) ?? run(solveSteps(a, b, settings))) as SolutionOf<A, B, Level>;
}

/** {@link solve}, on another thread. */
solve.async = <A extends MatrixLike, B extends VectorLike | MatrixLike, Level extends Accuracy = 'auto'>(
  a: A,
  b: B,
  options?: SolveOptions<Level> & AsyncOptions,
): Promise<SolutionOf<A, B, Level>> =>
  inBackground<SolveOptions, AnySolution>(options, (rest) => solveSteps(a, b, checked(rest))) as Promise<
    SolutionOf<A, B, Level>
  >;
