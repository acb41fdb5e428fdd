import { type Complex, type DType, type FloatArray, type Layout, typedArrayName } from '../arrays.js';
import { describe } from '../error.js';
import { cast, type DTypeOptions, requestedDType } from './cast.js';
import { createData, type DataOf, DTYPES, elementAt, type ScalarOf, widthOf } from './dtype.js';
import { store } from './entries.js';
import { formatTable, INSPECT } from './format.js';
import { denseOf, vectorOf } from './input.js';
import { checkIndex, checkOptions, checkSize, choice, invalid } from './options.js';
import { checkData } from './stored.js';
import type { DTypeOf, MatrixLike, VectorLike } from './types.js';

/** The options of {@link Matrix.wrap}. */
export interface WrapOptions<D extends DType = DType> extends DTypeOptions<D> {
  /** Whether the data holds column after column (the default) or row after row. */
  layout?: Layout | undefined;
}

/**
 * A full matrix on a typed array. Indices count from 0.
 *
 * @example
 * ```js
 * import { Matrix } from 'lapack-native';
 *
 * const a = Matrix.from([[1, 2], [3, 4]]);
 * a.set(0, 1, 5);
 * console.log(a.transpose().toArray()); // [[1, 3], [5, 4]]
 * ```
 */
export class Matrix<D extends DType = DType> {
  readonly rows: number;
  readonly cols: number;
  readonly dtype: D;
  readonly layout: Layout;
  /** The entries, in the order of `layout`. Complex ones are interleaved (re, im). */
  readonly data: DataOf<D>;

  private constructor(data: FloatArray, rows: number, cols: number, dtype: DType, layout: Layout) {
    if (typedArrayName(data) === undefined) {
      throw invalid('Matrix', 'is not made with new: use Matrix.from(rows), Matrix.wrap or Matrix.zeros');
    }
    this.rows = rows;
    this.cols = cols;
    this.dtype = dtype as D;
    this.layout = layout;
    this.data = data as DataOf<D>;
  }

  /** A column-major copy of any matrix, of its own element type unless `dtype` names another. */
  static from<A extends MatrixLike, D extends DType = DTypeOf<A>>(
    source: A,
    options?: DTypeOptions<D>,
  ): Matrix<NoInfer<D>> {
    const a = denseOf(source, 'source');
    const { data, dtype } = cast(a, requestedDType('Matrix.from', options, a.dtype), 'source');
    return new Matrix(data, a.rows, a.cols, dtype, 'col');
  }

  /** A matrix on `data` itself, with no copy. It is real unless `dtype` says otherwise. */
  static wrap<A extends FloatArray, D extends DType = DTypeOf<A>>(
    data: A,
    rows: number,
    cols: number,
    options?: WrapOptions<D>,
  ): Matrix<NoInfer<D>> {
    const type = typedArrayName(data);
    if (type !== 'Float64Array' && type !== 'Float32Array') {
      throw invalid('data', `must be a Float64Array or a Float32Array, but got ${describe(data)}`);
    }
    const given = checkOptions('Matrix.wrap', options, ['layout', 'dtype']);
    const dtype = choice('dtype', given.dtype ?? (type === 'Float32Array' ? 'float32' : 'float64'), DTYPES);
    checkData('data', data, dtype, checkSize('rows', rows) * checkSize('cols', cols));
    return new Matrix(data, rows, cols, dtype, choice('layout', given.layout, ['col', 'row']));
  }

  /** A matrix of zeros, square if `cols` is left out. */
  static zeros<D extends DType = 'float64'>(rows: number, cols = rows, options?: DTypeOptions<D>): Matrix<NoInfer<D>> {
    const dtype = requestedDType('Matrix.zeros', options, 'float64');
    return new Matrix(createData(dtype, checkSize('rows', rows) * checkSize('cols', cols)), rows, cols, dtype, 'col');
  }

  /** The identity of order `n`. */
  static identity<D extends DType = 'float64'>(n: number, options?: DTypeOptions<D>): Matrix<NoInfer<D>> {
    const dtype = requestedDType('Matrix.identity', options, 'float64') as D;
    const identity = Matrix.zeros(checkSize('n', n), n, { dtype });
    for (let i = 0; i < n; i++) identity.data[i * (n + 1) * widthOf(dtype)] = 1;
    return identity;
  }

  /** The square matrix with `values` on its diagonal. */
  static diagonal<V extends VectorLike, D extends DType = DTypeOf<V>>(
    values: V,
    options?: DTypeOptions<D>,
  ): Matrix<NoInfer<D>> {
    const given = vectorOf(values, 'values');
    const { rows: n, data, dtype } = cast(given, requestedDType('Matrix.diagonal', options, given.dtype), 'values');
    const diagonal = Matrix.zeros(n, n, { dtype: dtype as D });
    for (let i = 0; i < n; i++) diagonal.set(i, i, elementAt(data, dtype, i));
    return diagonal;
  }

  private index(i: number, j: number): number {
    checkIndex('i', i, this.rows);
    checkIndex('j', j, this.cols);
    if (this.data.length === 0) checkData('data', this.data, this.dtype, this.rows * this.cols);
    return this.layout === 'col' ? i + j * this.rows : i * this.cols + j;
  }

  /** The entry in row `i` and column `j`. */
  get(i: number, j: number): ScalarOf<D> {
    return elementAt(this.data, this.dtype, this.index(i, j));
  }

  /** Changes the entry in row `i` and column `j`. */
  set(i: number, j: number, value: number | Complex): this {
    store(this.data, this.dtype, this.index(i, j), value);
    return this;
  }

  /** The transpose, as a view of the same data. Nothing is conjugated. */
  transpose(): Matrix<D> {
    return new Matrix(this.data, this.cols, this.rows, this.dtype, this.layout === 'col' ? 'row' : 'col');
  }

  /** The conjugate transpose, as a copy. */
  adjoint(): Matrix<D> {
    const adjoint = Matrix.from(this.transpose(), { dtype: this.dtype });
    const data: FloatArray = adjoint.data;
    if (widthOf(this.dtype) === 2) for (let k = 1; k < data.length; k += 2) data[k] = 0 - data[k];
    return adjoint;
  }

  /** An array of rows. */
  toArray(): ScalarOf<D>[][] {
    return Array.from({ length: this.rows }, (_, i) => {
      const row: ScalarOf<D>[] = [];
      for (let j = 0; j < this.cols; j++) row.push(this.get(i, j));
      return row;
    });
  }

  /** An array of rows, which {@link Matrix.from} reads back. */
  toJSON(): ScalarOf<D>[][] {
    return this.toArray();
  }

  /** A table, without the middle of a large matrix. */
  toString(): string {
    const title = `Matrix ${this.rows}×${this.cols} ${this.dtype}`;
    if (this.data.length < this.rows * this.cols) return `${title} (detached)`;
    return formatTable(title, this.rows, this.cols, (i, j) => this.get(i, j));
  }

  [INSPECT](): string {
    return this.toString();
  }
}
