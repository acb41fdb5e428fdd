// A sparse matrix as a band.
import { type DType, type FloatArray, type Owned, typedArrayName } from '../arrays.js';
import { allocate } from '../call/allocate.js';
import { describe, LapackError } from '../error.js';
import { bandIndex } from './band.js';
import { BandMatrix } from './band-matrix.js';
import { type Pattern, reverseCuthillMcKee } from './cuthill-mckee.js';
import { widthOf } from './dtype.js';
import { vectorOf } from './input.js';
import { checkIndex, checkOptions, checkSize, invalid, type NoOptions } from './options.js';
import type { DTypeOf, VectorLike } from './types.js';

/** A sparse matrix: entry (`i[k]`, `j[k]`) is `values[k]`. Indices count from 0, and duplicates are summed. */
export interface Triplets<V extends VectorLike = VectorLike> {
  rows: number;
  cols: number;
  i: ArrayLike<number>;
  j: ArrayLike<number>;
  values: V;
}

/** The result of {@link narrowBand}. */
export interface NarrowBand<D extends DType = DType> {
  /** Its entry (r, c) is entry (`order[r]`, `order[c]`) of the original. */
  matrix: BandMatrix<D>;
  order: Owned<Int32Array>;
}

/** Triplets whose indices are known to be in range. */
export interface Sparse extends Omit<Triplets, 'values'> {
  readonly dtype: DType;
  readonly data: FloatArray;
}

interface Bandwidth {
  kl: number;
  ku: number;
}

/** An order is an Int32Array. */
const MAX_ORDER = 2 ** 31 - 1;

/** A stored zero is no part of the pattern, so it does not widen the band. */
function patternOf({ i, j, data, dtype }: Sparse): Pattern {
  const width = widthOf(dtype);
  return (visit) => {
    for (let k = 0; k < i.length; k++) if (data[k * width] !== 0 || data[(k + 1) * width - 1] !== 0) visit(i[k], j[k]);
  };
}

/** How far the entries reach below and above the diagonal, with row and column v moved to `place[v]` if that is given. */
export function bandwidthOf(a: Sparse, place?: Int32Array): Bandwidth {
  let [kl, ku] = [0, 0];
  patternOf(a)((i, j) => {
    const below = place ? place[i] - place[j] : i - j;
    kl = Math.max(kl, below);
    ku = Math.max(ku, -below);
  });
  return { kl, ku };
}

/** The reverse Cuthill-McKee order of a square matrix, its inverse, and the band that it gives. */
export function bandOrder(a: Sparse): Bandwidth & { order: Int32Array; place: Int32Array } {
  const order = reverseCuthillMcKee(a.rows, patternOf(a));
  const place = allocate(Int32Array, a.rows);
  for (let r = 0; r < a.rows; r++) place[order[r]] = r;
  return { order, place, ...bandwidthOf(a, place) };
}

function indicesOf(name: string, given: ArrayLike<number>, count: number, n: number): Int32Array {
  if (!Array.isArray(given) && !typedArrayName(given)) {
    throw invalid(name, `must be an array of indices, but got ${describe(given)}`);
  }
  if (given.length !== count) throw invalid(name, `must be as long as values, ${count}, but has ${given.length}`);
  return allocate(Int32Array, count).map((_, k) => {
    const index = given[k];
    if (!(Number.isInteger(index) && index >= 0 && index < n)) checkIndex(`${name}[${k}]`, index, n);
    return index;
  });
}

function sparseOf(given: Triplets): Sparse {
  if (typeof given !== 'object' || given === null) {
    throw invalid('A', `must be { rows, cols, i, j, values }, but got ${describe(given)}`);
  }
  const [rows, cols] = [checkSize('rows', given.rows), checkSize('cols', given.cols)];
  if (rows !== cols) throw invalid('A', `must be square, but is ${rows}×${cols}`);
  if (rows > MAX_ORDER)
    throw new LapackError('ERR_TOO_LARGE', `the order must be at most ${MAX_ORDER}, but is ${rows}`);
  const { rows: count, dtype, data } = vectorOf(given.values, 'values');
  return { rows, cols, dtype, data, i: indicesOf('i', given.i, count, rows), j: indicesOf('j', given.j, count, rows) };
}

/**
 * Reorders the rows and columns of a square sparse matrix by reverse Cuthill-McKee, and stores it as a band. The given
 * order is kept if its band is no wider. A symmetric matrix needs both of its triangles.
 *
 * @example
 * ```js
 * import { narrowBand } from 'lapack-native';
 *
 * const [i, j] = [[0, 1, 2, 0, 2], [0, 1, 2, 2, 0]];
 * const { matrix, order } = narrowBand({ rows: 3, cols: 3, i, j, values: [4, 5, 6, 1, 1] });
 * console.log(matrix.kl, order); // 1, since rows 0 and 2 are now neighbours
 * ```
 */
export function narrowBand<V extends VectorLike>(a: Triplets<V>, options?: NoOptions): NarrowBand<DTypeOf<V>> {
  checkOptions('narrowBand', options, []);
  const sparse = sparseOf(a);
  const { rows, i, j, dtype, data } = sparse;
  const [given, found] = [bandwidthOf(sparse), bandOrder(sparse)];
  const { order, place } = found;
  const keep = given.kl + given.ku <= found.kl + found.ku;
  if (keep) for (let r = 0; r < rows; r++) order[r] = place[r] = r;
  const { kl, ku } = keep ? given : found;

  const matrix = BandMatrix.zeros({ rows, cols: rows, kl, ku }, { dtype });
  const width = widthOf(dtype);
  for (let k = 0; k < i.length; k++) {
    const [r, c] = [place[i[k]], place[j[k]]];
    if (r - c > kl || c - r > ku) continue;
    for (let part = 0; part < width; part++)
      matrix.data[bandIndex(matrix, r, c) * width + part] += data[k * width + part];
  }
  return { matrix: matrix as BandMatrix<DTypeOf<V>>, order: order as Owned<Int32Array> };
}
