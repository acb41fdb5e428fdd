import { type Complex, type DType, type FloatArray, typedArrayName } from '../arrays.js';
import { describe } from '../error.js';
import { type Band, bandIndex } from './band.js';
import { cast, type DTypeOptions, requestedDType } from './cast.js';
import { toVector } from './complex-vector.js';
import { conjugate } from './dense.js';
import { createData, type DataOf, elementAt, isComplex, promote, type ScalarOf, widthOf } from './dtype.js';
import { isComplexNumber, store } from './entries.js';
import { formatTable, INSPECT } from './format.js';
import { vectorOf } from './input.js';
import { rowsForJson } from './json.js';
import { Matrix } from './matrix.js';
import { checkIndex, checkSize, invalid } from './options.js';
import { columnOf, type DTypeFor, diagonalOf, mapped, rowOf, type SliceRange, sliceOf, viewOf } from './parts.js';
import { checkData } from './stored.js';
import type { DTypeOf, VectorLike, VectorOf } from './types.js';
import { bandCopy, denseCopy, storageOf, transposedWindow } from './window.js';

/** The size of a band matrix, with `kl` diagonals below the main one and `ku` above it. */
export interface BandShape {
  rows: number;
  cols: number;
  kl: number;
  ku: number;
}

/** The type to which all of the types in the union `D` are promoted. */
type Widest<D extends DType> = [D] extends ['float32']
  ? 'float32'
  : [D] extends ['float32' | 'float64']
    ? 'float64'
    : [D] extends ['float32' | 'complex64']
      ? 'complex64'
      : 'complex128';

function bandSize(shape: BandShape): number {
  if (typeof shape !== 'object' || shape === null) {
    throw invalid('shape', `must be { rows, cols, kl, ku }, but got ${describe(shape)}`);
  }
  checkSize('rows', shape.rows);
  return (checkSize('kl', shape.kl) + checkSize('ku', shape.ku) + 1) * checkSize('cols', shape.cols);
}

/**
 * A matrix that is zero outside a band around its diagonal, and stores the band only. Indices count from 0.
 *
 * @example
 * ```js
 * import { BandMatrix, solve } from 'lapack-native';
 *
 * const a = BandMatrix.fromDiagonals({ [-1]: [-1, -1], 0: [2, 2, 2], 1: [-1, -1] });
 * console.log(solve(a, [1, 0, 1]).x); // [1, 1, 1]
 * ```
 */
export class BandMatrix<D extends DType = DType> {
  readonly rows: number;
  readonly cols: number;
  /** The number of diagonals below the main one. */
  readonly kl: number;
  /** The number of diagonals above the main one. */
  readonly ku: number;
  readonly dtype: D;
  /** LAPACK's band storage: entry (i, j) is element ku + i − j of column j, and a column has kl + ku + 1 elements. */
  readonly data: DataOf<D>;

  private constructor(data: FloatArray, shape: BandShape, dtype: DType) {
    this.data = checkData('data', data, dtype, bandSize(shape)) as DataOf<D>;
    this.rows = shape.rows;
    this.cols = shape.cols;
    this.kl = shape.kl;
    this.ku = shape.ku;
    this.dtype = dtype as D;
  }

  /** @internal The band matrix on a private array. */
  static of<D extends DType>(a: Band): BandMatrix<D> {
    return new BandMatrix(a.data, a, a.dtype);
  }

  /** A band of zeros, to be filled by {@link BandMatrix.set}. */
  static zeros<D extends DType = 'float64'>(shape: BandShape, options?: DTypeOptions<D>): BandMatrix<NoInfer<D>> {
    const dtype = requestedDType('BandMatrix.zeros', options, 'float64');
    return new BandMatrix(createData(dtype, bandSize(shape)), shape, dtype);
  }

  /** A band matrix on `data` itself, which is in LAPACK's band storage. It is real unless `dtype` says otherwise. */
  static wrap<A extends FloatArray, D extends DType = DTypeOf<A>>(
    data: A,
    shape: BandShape,
    options?: DTypeOptions<D>,
  ): BandMatrix<NoInfer<D>> {
    const real = typedArrayName(data) === 'Float32Array' ? 'float32' : 'float64';
    return new BandMatrix(data, shape, requestedDType('BandMatrix.wrap', options, real));
  }

  /** The square matrix with these diagonals: 0 is the main one, −1 lies below it, and diagonal k has n − |k| entries. */
  static fromDiagonals<R extends Readonly<Record<number, VectorLike>>, D extends DType = Widest<DTypeOf<R[keyof R]>>>(
    diagonals: R,
    options?: DTypeOptions<D>,
  ): BandMatrix<NoInfer<D>> {
    if (typeof diagonals !== 'object' || diagonals === null || Object.keys(diagonals).length === 0) {
      throw invalid('diagonals', `must be like { [-1]: sub, 0: main, 1: sup }, but got ${describe(diagonals)}`);
    }
    const given = Object.entries(diagonals).map(([key, values]) => {
      if (!/^[+-]?\d+$/.test(key)) throw invalid('diagonals', `must have integer keys, but has '${key}'`);
      return { k: Number(key), name: `diagonals[${key}]`, values: vectorOf(values, `diagonals[${key}]`) };
    });
    given.sort((x, y) => Math.abs(x.k) - Math.abs(y.k));
    const n = given[0].values.rows + Math.abs(given[0].k);
    const shape = { rows: n, cols: n, kl: 0, ku: 0 };
    for (const { k, name, values } of given) {
      const length = Math.max(0, n - Math.abs(k));
      if (values.rows !== length) {
        throw invalid(name, `must have ${length} entries in a matrix of order ${n}, but has ${values.rows}`);
      }
      if (length > 0) [shape.kl, shape.ku] = [Math.max(shape.kl, -k), Math.max(shape.ku, k)];
    }
    const widest = given.map(({ values }) => values.dtype).reduce(promote);
    const band = BandMatrix.zeros(shape, { dtype: requestedDType('BandMatrix.fromDiagonals', options, widest) as D });
    const width = widthOf(band.dtype);
    for (const { k, name, values } of given) {
      const { data } = values.dtype === band.dtype ? values : cast(values, band.dtype, name);
      for (let t = 0; t < values.rows; t++) {
        const to = bandIndex(band, t + Math.max(0, -k), t + Math.max(0, k)) * width;
        for (let part = 0; part < width; part++) band.data[to + part] = data[t * width + part];
      }
    }
    return band;
  }

  private holds(i: number, j: number): boolean {
    checkIndex('i', i, this.rows);
    checkIndex('j', j, this.cols);
    if (this.data.length === 0) checkData('data', this.data, this.dtype, bandSize(this));
    return i - j <= this.kl && j - i <= this.ku;
  }

  /** The entry in row `i` and column `j`, which is zero outside the band. */
  get(i: number, j: number): ScalarOf<D> {
    if (this.holds(i, j)) return elementAt(this.data, this.dtype, bandIndex(this, i, j));
    return (isComplex(this.dtype) ? { re: 0, im: 0 } : 0) as ScalarOf<D>;
  }

  /** Changes an entry. Outside the band, only zero is accepted. */
  set(i: number, j: number, value: number | Complex): this {
    if (this.holds(i, j)) {
      store(this.data, this.dtype, bandIndex(this, i, j), value);
    } else if (value !== 0 && !(isComplexNumber(value) && value.re === 0 && value.im === 0)) {
      throw invalid('value', `must be 0 at (${i}, ${j}), which is outside the band kl = ${this.kl}, ku = ${this.ku}`);
    }
    return this;
  }

  /** The transpose, as a copy. Nothing is conjugated. */
  transpose(): BandMatrix<D> {
    return BandMatrix.of(bandCopy(transposedWindow(viewOf(this))));
  }

  /** The same as {@link BandMatrix.transpose}. */
  get T(): BandMatrix<D> {
    return this.transpose();
  }

  /** The conjugate transpose, as a copy. */
  adjoint(): BandMatrix<D> {
    const adjoint = this.transpose();
    conjugate(storageOf(adjoint));
    return adjoint;
  }

  /** A copy of a block, as {@link Matrix.slice} takes it. It is full only where a band would take more memory. */
  slice(rows?: SliceRange, cols?: SliceRange): BandMatrix<D> | Matrix<D> {
    const block = sliceOf(viewOf(this), rows, cols);
    // A band includes the main diagonal, and so grows with the block's distance from it.
    const height = Math.max(0, block.kl) + Math.max(0, block.ku) + 1;
    return height <= Math.max(block.rows, this.kl + this.ku + 1)
      ? BandMatrix.of(bandCopy(block))
      : Matrix.of(denseCopy(block));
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

  /** The full matrix of `f`'s values, at the zeros outside the band too. `multiply` scales a band and keeps it. */
  map<V extends number | Complex, E extends DType = DTypeFor<V, D>>(
    f: (value: ScalarOf<D>, i: number, j: number) => V,
    options?: DTypeOptions<E>,
  ): Matrix<NoInfer<E>> {
    return Matrix.of(mapped<D>(viewOf(this), f, options));
  }

  /** An array of full rows. */
  toArray(): ScalarOf<D>[][] {
    return Matrix.from(this as Band, { dtype: this.dtype }).toArray();
  }

  /** An array of full rows, which {@link Matrix.from} reads back. */
  toJSON(): ScalarOf<D>[][] {
    return rowsForJson(this.toArray());
  }

  /** A table, without the middle of a large matrix. */
  toString(): string {
    const title = `BandMatrix ${this.rows}×${this.cols} ${this.dtype} (kl ${this.kl}, ku ${this.ku})`;
    if (this.data.length < this.cols) return `${title} (detached)`;
    return formatTable(title, this.rows, this.cols, (i, j) => this.get(i, j));
  }

  [INSPECT](): string {
    return this.toString();
  }
}
