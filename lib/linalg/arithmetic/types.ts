// What arithmetic takes, and how the form and the type of its result follow from that.
import type { Complex, DType } from '../../arrays.js';
import type { BandMatrix } from '../../matrix/band-matrix.js';
import type { ComplexOf, Promote, ScalarOf } from '../../matrix/dtype.js';
import type { Matrix } from '../../matrix/matrix.js';
import type { DTypeOf, MatrixLike, ShapedLike, VectorLike, VectorOf } from '../../matrix/types.js';

/** A matrix, a vector, a number or `{ re, im }`. */
export type OperandLike = MatrixLike | VectorLike | number | Complex;

type Scalar = number | Complex;

/** A `BandMatrix`, or what `postMessage` makes of one. */
type Banded = { readonly kl: number; readonly ku: number };

type Form = 'scalar' | 'vector' | 'band' | 'full';

type VectorOrFull<R> = R extends Float64Array ? 'vector' : 'full';

/** An array of mathjs or ndarray may be a vector or a matrix. */
export type FormOf<T> = T extends Scalar
  ? 'scalar'
  : T extends Banded
    ? 'band'
    : VectorOrFull<ShapedLike<T, 'float64'>>;

/** A number makes the other operand complex if it is, but keeps its precision. */
type Beside<S, D extends DType> = S extends number ? D : ComplexOf<D>;

type Combined<A, B> = A extends Scalar
  ? Beside<A, B extends Scalar ? Beside<B, 'float64'> : DTypeOf<B>>
  : B extends Scalar
    ? Beside<B, DTypeOf<A>>
    : Promote<DTypeOf<A>, DTypeOf<B>>;

/** The form of a result, which is a band if the pair of forms is one of `Bands`. */
type Joint<F extends Form, G extends Form, Bands> = F extends Form
  ? G extends Form
    ? [F, G] extends Bands
      ? 'band'
      : F | G extends 'scalar'
        ? 'scalar'
        : F | G extends 'scalar' | 'vector'
          ? 'vector'
          : 'full'
    : never
  : never;

type InForm<F extends Form, D extends DType> = F extends 'scalar'
  ? ScalarOf<D>
  : F extends 'vector'
    ? VectorOf<D>
    : F extends 'band'
      ? BandMatrix<D>
      : Matrix<D>;

/** The pairs of forms for which each operation keeps the zeros outside a band. */
interface BandsOf {
  add: ['band', 'band'];
  multiply: ['band', Form] | [Form, 'band'];
  divide: ['band', Exclude<Form, 'band'>];
}

/** The result of `add` and `subtract`, of `multiply` or of `divide`: a number, a vector, a band or a full matrix. */
export type Entrywise<A, B, Operation extends keyof BandsOf = 'add'> = InForm<
  Joint<FormOf<A>, FormOf<B>, BandsOf[Operation]>,
  Combined<A, B>
>;

/** A matrix of type `D` that is a `BandMatrix` if all of `T` are. */
export type BandIfAll<T extends readonly unknown[], D extends DType> = T extends readonly [infer First, ...infer Rest]
  ? First extends Banded
    ? BandIfAll<Rest, D>
    : Matrix<D>
  : BandMatrix<D>;
