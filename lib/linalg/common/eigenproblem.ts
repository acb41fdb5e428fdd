// What eig and eigh share.
import type { Promote } from '../../matrix/dtype.js';
import type { DTypeOf, MatrixLike } from '../../matrix/types.js';

/** The options of `eig`. */
export interface EigOptions<B extends MatrixLike | undefined = MatrixLike | undefined, V extends boolean = boolean> {
  /** The B of the generalized problem A·x = λ·B·x. */
  b?: B;
  /** Whether to compute the eigenvectors, as is the default. */
  vectors?: V | undefined;
}

/** The element type of the problem with the matrices A and, if it is given, B. */
export type PencilDType<A, B> = B extends undefined ? DTypeOf<A> : Promote<DTypeOf<A>, DTypeOf<B>>;
