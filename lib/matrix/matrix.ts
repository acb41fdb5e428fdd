import { type Complex, type DType, type FloatArray, type Layout, typedArrayName } from '../arrays.js';
import { describe } from '../error.js';
import { type BlockDType, fromBlocks, fromDiagonalBlocks, type JointDType } from './assemble.js';
import { cast, type DTypeOptions, requestedDType } from './cast.js';
import { toVector } from './complex-vector.js';
import { conjugate, type Dense } from './dense.js';
import { createData, type DataOf, DTYPES, elementAt, type ScalarOf, widthOf } from './dtype.js';
import { collect, store } from './entries.js';
import { formatTable, INSPECT } from './format.js';
import { denseOf, vectorOf } from './input.js';
import { readReviving, rowsForJson } from './json.js';
import { checkIndex, checkOptions, checkSize, choice, invalid } from './options.js';
import {
  checkFunction,
  columnOf,
  type DTypeFor,
  diagonalOf,
  mapped,
  rowOf,
  type SliceRange,
  sliceOf,
  viewOf,
} from './parts.js';
import { beforeOptions, circulant, companion, hankel, hilbert, toeplitz, vandermonde } from './special.js';
import { checkData } from './stored.js';
import type { DTypeOf, MatrixLike, VectorLike, VectorOf } from './types.js';
import { denseCopy, transposedWindow } from './window.js';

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
  // Only declared: a field that starts as undefined makes each new matrix slower.
  declare readonly rows: number;
  declare readonly cols: number;
  declare readonly dtype: D;
  declare readonly layout: Layout;
  /** The entries, in the order of `layout`. Complex ones are interleaved (re, im). */
  declare readonly data: DataOf<D>;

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

  /** @internal The matrix on a private array, which is known to fit. */
  static of<D extends DType>(a: Dense): Matrix<D> {
    return new Matrix(a.data, a.rows, a.cols, a.dtype, a.layout);
  }

  private static made<D extends DType>(constructorName: string, a: Dense, options?: DTypeOptions): Matrix<D> {
    return Matrix.of(cast(a, requestedDType(`Matrix.${constructorName}`, options, a.dtype), 'the matrix'));
  }

  /** A column-major copy of any matrix, of its own element type unless `dtype` names another. It revives JSON too. */
  static from<A extends MatrixLike, D extends DType = DTypeOf<A>>(
    source: A,
    options?: DTypeOptions<D>,
  ): Matrix<NoInfer<D>> {
    const a = readReviving(source, denseOf);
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

  /**
   * The matrix whose entry (i, j) is `f(i, j)`. It is complex if any value is, unless `dtype` names a type.
   *
   * @example
   * ```js
   * import { Matrix } from 'lapack-native';
   *
   * console.log(Matrix.fromFunction(2, 3, (i, j) => 10 * i + j).toArray()); // [[0, 1, 2], [10, 11, 12]]
   * ```
   */
  static fromFunction<V extends number | Complex, D extends DType = DTypeFor<V>>(
    rows: number,
    cols: number,
    f: (i: number, j: number) => V,
    options?: DTypeOptions<D>,
  ): Matrix<NoInfer<D>> {
    checkFunction('f', f);
    return Matrix.made('fromFunction', collect('f', checkSize('rows', rows), checkSize('cols', cols), f), options);
  }

  /**
   * The matrix with these rows of blocks. The blocks of a row have one height, and all rows have one width.
   *
   * @example
   * ```js
   * import { Matrix } from 'lapack-native';
   *
   * const [a, zero] = [Matrix.identity(2), Matrix.zeros(2)];
   * console.log(Matrix.block([[zero, a], [a, zero]]));
   * ```
   */
  static block<const B extends readonly (readonly MatrixLike[])[], D extends DType = BlockDType<B>>(
    blocks: B,
    options?: DTypeOptions<D>,
  ): Matrix<NoInfer<D>> {
    return Matrix.made('block', fromBlocks(blocks), options);
  }

  /**
   * The matrix with these blocks, which need not be square, along its diagonal.
   *
   * @example
   * ```js
   * import { Matrix } from 'lapack-native';
   *
   * console.log(Matrix.blockDiagonal([[[1, 2]], [[3]]]).toArray()); // [[1, 2, 0], [0, 0, 3]]
   * ```
   */
  static blockDiagonal<const B extends readonly MatrixLike[], D extends DType = JointDType<B>>(
    blocks: B,
    options?: DTypeOptions<D>,
  ): Matrix<NoInfer<D>> {
    return Matrix.made('blockDiagonal', fromDiagonalBlocks(blocks), options);
  }

  /**
   * The matrix with constant diagonals and this first column and row. `row[0]` is ignored, and without `row` it is the
   * conjugate of the column.
   *
   * @example
   * ```js
   * import { Matrix } from 'lapack-native';
   *
   * console.log(Matrix.toeplitz([1, 2], [1, 3, 4]).toArray()); // [[1, 3, 4], [2, 1, 3]]
   * ```
   */
  static toeplitz<C extends VectorLike, R extends VectorLike = C, D extends DType = JointDType<[C, R]>>(
    column: C,
    row?: R | DTypeOptions<D>,
    options?: DTypeOptions<D>,
  ): Matrix<NoInfer<D>> {
    const [given, last] = beforeOptions(row, options);
    return Matrix.made('toeplitz', toeplitz(column, given), last);
  }

  /**
   * The square matrix in which each column is the one before it, rotated down by one place.
   *
   * @example
   * ```js
   * import { Matrix } from 'lapack-native';
   *
   * console.log(Matrix.circulant([1, 2, 3]).toArray()); // [[1, 3, 2], [2, 1, 3], [3, 2, 1]]
   * ```
   */
  static circulant<C extends VectorLike, D extends DType = DTypeOf<C>>(
    column: C,
    options?: DTypeOptions<D>,
  ): Matrix<NoInfer<D>> {
    return Matrix.made('circulant', circulant(column), options);
  }

  /**
   * The matrix with constant antidiagonals and this first column and last row. `lastRow[0]` is ignored, and without
   * `lastRow` it is zero.
   *
   * @example
   * ```js
   * import { Matrix } from 'lapack-native';
   *
   * console.log(Matrix.hankel([1, 2], [2, 3, 4]).toArray()); // [[1, 2, 3], [2, 3, 4]]
   * ```
   */
  static hankel<C extends VectorLike, R extends VectorLike = C, D extends DType = JointDType<[C, R]>>(
    column: C,
    lastRow?: R | DTypeOptions<D>,
    options?: DTypeOptions<D>,
  ): Matrix<NoInfer<D>> {
    const [given, last] = beforeOptions(lastRow, options);
    return Matrix.made('hankel', hankel(column, given), last);
  }

  /**
   * The matrix whose column j holds the j-th powers of `x`, from j = 0. It is square if `cols` is left out.
   *
   * @example
   * ```js
   * import { Matrix } from 'lapack-native';
   *
   * console.log(Matrix.vandermonde([2, 3], 3).toArray()); // [[1, 2, 4], [1, 3, 9]]
   * ```
   */
  static vandermonde<X extends VectorLike, D extends DType = DTypeOf<X>>(
    x: X,
    cols?: number | DTypeOptions<D>,
    options?: DTypeOptions<D>,
  ): Matrix<NoInfer<D>> {
    const [given, last] = beforeOptions(cols, options);
    return Matrix.made('vandermonde', vandermonde(x, given), last);
  }

  /**
   * The matrix whose eigenvalues are the roots of a polynomial. Its `coefficients` start with the highest power's.
   *
   * @example
   * ```js
   * import { eig, Matrix } from 'lapack-native';
   *
   * console.log(eig(Matrix.companion([1, -3, 2])).values); // 2 and 1, the roots of x² − 3x + 2
   * ```
   */
  static companion<C extends VectorLike, D extends DType = DTypeOf<C>>(
    coefficients: C,
    options?: DTypeOptions<D>,
  ): Matrix<NoInfer<D>> {
    return Matrix.made('companion', companion(coefficients), options);
  }

  /**
   * Hilbert's matrix of order `n`, with the entries 1/(i + j + 1).
   *
   * @example
   * ```js
   * import { cond, Matrix } from 'lapack-native';
   *
   * console.log(cond(Matrix.hilbert(8))); // 1.5e10
   * ```
   */
  static hilbert<D extends DType = 'float64'>(n: number, options?: DTypeOptions<D>): Matrix<NoInfer<D>> {
    return Matrix.made('hilbert', hilbert(n), options);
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

  /** The same as {@link Matrix.transpose}. */
  get T(): Matrix<D> {
    return this.transpose();
  }

  /** The conjugate transpose, as a copy. */
  adjoint(): Matrix<D> {
    return Matrix.of(conjugate(denseCopy(transposedWindow(viewOf(this)))));
  }

  /**
   * A copy of a block. Each range is `[start, end]`, as `Array.prototype.slice` reads them; `[]` or nothing is all.
   *
   * @example
   * ```js
   * import { Matrix } from 'lapack-native';
   *
   * const a = Matrix.from([[1, 2, 3], [4, 5, 6]]);
   * console.log(a.slice([], [-2]).toArray()); // [[2, 3], [5, 6]]
   * ```
   */
  slice(rows?: SliceRange, cols?: SliceRange): Matrix<D> {
    return Matrix.of(denseCopy(sliceOf(viewOf(this), rows, cols)));
  }

  /** A copy of row `i`. */
  row(i: number): VectorOf<D> {
    return toVector(rowOf(viewOf(this), i), this.dtype);
  }

  /** A copy of column `j`. */
  column(j: number): VectorOf<D> {
    return toVector(columnOf(viewOf(this), j), this.dtype);
  }

  /** A copy of diagonal `k`: 0 is the main one, and −1 lies below it. One that is outside the matrix is empty. */
  diagonal(k = 0): VectorOf<D> {
    return toVector(diagonalOf(viewOf(this), k), this.dtype);
  }

  /**
   * The matrix of `f`'s values at each entry. It has this one's precision, and is complex if any value is.
   *
   * @example
   * ```js
   * import { Matrix } from 'lapack-native';
   *
   * console.log(Matrix.from([[1, 4], [9, 16]]).map(Math.sqrt).toArray()); // [[1, 2], [3, 4]]
   * ```
   */
  map<V extends number | Complex, E extends DType = DTypeFor<V, D>>(
    f: (value: ScalarOf<D>, i: number, j: number) => V,
    options?: DTypeOptions<E>,
  ): Matrix<NoInfer<E>> {
    return Matrix.of(mapped<D>(viewOf(this), f, options));
  }

  /** An array of rows, as ml-matrix and mathjs take them. */
  toArray(): ScalarOf<D>[][] {
    return Array.from({ length: this.rows }, (_, i) => {
      const row: ScalarOf<D>[] = [];
      for (let j = 0; j < this.cols; j++) row.push(this.get(i, j));
      return row;
    });
  }

  /** An array of rows, which {@link Matrix.from} reads back. In JSON, NaN and ±Infinity become strings. */
  toJSON(): ScalarOf<D>[][] {
    return rowsForJson(this.toArray());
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
