import { type Complex, type DType, type FloatArray, typedArrayName } from '../arrays.js';
import { describe } from '../error.js';
import { cast, type DTypeOptions, requestedDType } from './cast.js';
import { type ComplexDType, type ComplexOf, complexOf, type DataOf, elementAt, isComplex } from './dtype.js';
import { store } from './entries.js';
import { formatTable, INSPECT } from './format.js';
import { vectorOf } from './input.js';
import { entriesForJson, readReviving } from './json.js';
import { checkIndex, choice, invalid } from './options.js';
import { checkData } from './stored.js';
import type { DTypeOf, VectorLike, VectorOf } from './types.js';

/**
 * A vector of complex numbers on a typed array.
 *
 * @example
 * ```js
 * import { ComplexVector } from 'lapack-native';
 *
 * const z = ComplexVector.from([1, { re: 0, im: 2 }]);
 * console.log(z.get(1)); // { re: 0, im: 2 }
 * console.log(z.data); // [1, 0, 0, 2]
 * ```
 */
export class ComplexVector<D extends ComplexDType = ComplexDType> implements Iterable<Complex> {
  readonly length: number;
  readonly dtype: D;
  /** The entries, interleaved (re, im). */
  readonly data: DataOf<D>;

  private constructor(data: FloatArray) {
    const type = typedArrayName(data);
    if (type !== 'Float64Array' && type !== 'Float32Array') {
      throw invalid('data', `must be a Float64Array or a Float32Array, but got ${describe(data)}`);
    }
    if (data.length % 2 !== 0) throw invalid('data', `must hold pairs (re, im), but its length is ${data.length}`);
    this.length = data.length / 2;
    this.dtype = (type === 'Float32Array' ? 'complex64' : 'complex128') as D;
    this.data = data as DataOf<D>;
  }

  /** A copy of any vector, in its own precision unless `dtype` names another. */
  static from<V extends VectorLike, D extends ComplexDType = ComplexOf<DTypeOf<V>>>(
    source: V,
    options?: DTypeOptions<D>,
  ): ComplexVector<NoInfer<D>> {
    const x = readReviving(source, vectorOf);
    const dtype = requestedDType('ComplexVector.from', options, complexOf(x.dtype));
    return new ComplexVector(cast(x, choice('dtype', dtype, ['complex128', 'complex64']), 'source').data);
  }

  /** A vector on the interleaved `data` itself, with no copy. */
  static wrap<A extends FloatArray>(data: A): ComplexVector<ComplexOf<DTypeOf<A>>> {
    return new ComplexVector(data);
  }

  private index(i: number): number {
    checkIndex('i', i, this.length);
    if (this.data.length === 0) checkData('data', this.data, this.dtype, this.length);
    return i;
  }

  /** Entry `i`, counted from 0. */
  get(i: number): Complex {
    return elementAt<ComplexDType>(this.data, this.dtype, this.index(i));
  }

  /** Changes entry `i`. */
  set(i: number, value: number | Complex): this {
    store(this.data, this.dtype, this.index(i), value);
    return this;
  }

  *[Symbol.iterator](): IterableIterator<Complex> {
    for (let i = 0; i < this.length; i++) yield this.get(i);
  }

  toArray(): Complex[] {
    return [...this];
  }

  /** An array of `{ re, im }`, which {@link ComplexVector.from} reads back. */
  toJSON(): Complex[] {
    return entriesForJson(this.toArray());
  }

  toString(): string {
    const title = `ComplexVector(${this.length}) ${this.dtype}`;
    return this.data.length < this.length
      ? `${title} (detached)`
      : formatTable(title, this.length, 1, (i) => this.get(i));
  }

  [INSPECT](): string {
    return this.toString();
  }
}

/** The vector on a private array. */
export function toVector<D extends DType = DType>(data: FloatArray, dtype: DType): VectorOf<D> {
  return (isComplex(dtype) ? ComplexVector.wrap(data) : data) as VectorOf<D>;
}
