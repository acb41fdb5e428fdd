// What eig and eigh share.
import type { Promote } from '../../matrix/dtype.js';
import { choice } from '../../matrix/options.js';
import type { DTypeOf, MatrixLike } from '../../matrix/types.js';

export const wantsVectors = (value: unknown): boolean => choice('vectors', value, [true, false, 'none']) === true;

/** The options that `eig` and `eigh` both take. */
export interface EigenproblemOptions<
  B extends MatrixLike | undefined = MatrixLike | undefined,
  V extends boolean | 'none' = boolean | 'none',
> {
  /** The B of the generalized problem A·x = λ·B·x. */
  b?: B;
  /** Whether to compute the eigenvectors, as is the default. 'none', as `svd` has it, means false. */
  vectors?: V | undefined;
}

/** The element type of the problem with the matrices A and, if it is given, B. */
export type PencilDType<A, B> = B extends undefined ? DTypeOf<A> : Promote<DTypeOf<A>, DTypeOf<B>>;
