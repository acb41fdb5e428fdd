// The entries of a sparse file, as a full matrix or a band.
import type { DType, FloatArray } from '../arrays.js';
import { LapackError } from '../error.js';
import { bandIndex } from '../matrix/band.js';
import { BandMatrix } from '../matrix/band-matrix.js';
import { createData, widthOf } from '../matrix/dtype.js';
import { Matrix } from '../matrix/matrix.js';
import { bandOrder, bandwidthOf, type Sparse } from '../matrix/narrow-band.js';
import { parseError } from './errors.js';
import { checkElements, formatElements, MAX_ELEMENTS } from './limits.js';
import type { Parsed, Reading } from './reading.js';
import { counted } from './wording.js';

/** From this order on, a matrix whose band is at most a quarter of it is stored as a band. */
const LARGE = 1500;

/** What the real and the imaginary part are multiplied by, across the diagonal. */
export const MIRROR = { general: undefined, symmetric: [1, 1], 'skew-symmetric': [-1, -1], hermitian: [1, -1] };

type Symmetry = keyof typeof MIRROR;

interface Storage {
  kl: number;
  ku: number;
  banded: boolean;
  /** The number of elements. */
  size: number;
  order?: Int32Array;
  place?: Int32Array;
}

/** Sums the duplicates, and fills in the triangle that `symmetry` leaves out. */
export function assemble(entries: Sparse, symmetry: Symmetry, options: Reading): Parsed {
  const { rows, cols, dtype, i: rowOf, j: columnOf, data: values } = entries;
  checkElements(rows, cols, 0, options.maxElements);
  const mirror = MIRROR[symmetry];
  const { kl, ku, banded, size, order, place } = storageFor(entries, mirror !== undefined, options);
  checkElements(rows, cols, size, options.maxElements, dtype);
  const matrix = banded ? BandMatrix.zeros({ rows, cols, kl, ku }, { dtype }) : Matrix.zeros(rows, cols, { dtype });

  const { data } = matrix;
  const width = widthOf(dtype);
  const at =
    matrix instanceof BandMatrix
      ? (i: number, j: number) => bandIndex(matrix, i, j)
      : (i: number, j: number) => i + j * rows;
  const eachPart = (visit: (i: number, j: number, part: number, value: number) => void): void => {
    for (let k = 0; k < rowOf.length; k++) {
      const i = place ? place[rowOf[k]] : rowOf[k];
      const j = place ? place[columnOf[k]] : columnOf[k];
      for (let part = 0; part < width && i - j <= kl && j - i <= ku; part++)
        visit(i, j, part, values[k * width + part]);
    }
  };

  eachPart((i, j, part, value) => {
    const to = at(i, j) * width + part;
    data[to] = data[to] === 0 ? value : data[to] + value;
  });
  if (!mirror) return { matrix, order };
  eachPart((i, j, part, value) => {
    if (i === j || value === 0 || data[at(j, i) * width + part] === 0) return;
    const [r, c] = [i, j].map((index) => (order?.[index] ?? index) + 1);
    throw parseError(
      `a ${symmetry} file holds one triangle, but this has both (${r}, ${c}) and (${c}, ${r}). ` +
        `If it lists all ${counted(rowOf.length, 'entry', 'entries')} of the matrix, change '${symmetry}' to 'general'`,
    );
  });
  eachPart((i, j, part, value) => {
    if (i !== j) data[at(j, i) * width + part] += mirror[part] * value;
  });
  return { matrix, order };
}

function storageFor(entries: Sparse, mirrored: boolean, options: Reading): Storage {
  const { rows, cols, dtype } = entries;
  const { maxElements = MAX_ELEMENTS, reorder, onNotice } = options;
  const isLarge = rows * cols >= LARGE ** 2;
  const storing = <B extends { kl: number; ku: number }>(band: B): B & Storage => {
    const reach = Math.max(band.kl, band.ku);
    const { kl, ku } = mirrored ? { kl: reach, ku: reach } : band;
    const diagonals = kl + ku + 1;
    const banded = (isLarge && 4 * diagonals <= rows) || (rows * cols > maxElements && diagonals < rows);
    return { ...band, kl, ku, banded, size: (banded ? diagonals : rows) * cols };
  };
  const given = storing(bandwidthOf(entries));
  // With fewer entries than this a row is empty, and the search would cost more than the file's length justifies.
  if (!reorder || !isLarge || rows !== cols || 2 * entries.i.length < rows || given.kl + given.ku <= 2) return given;

  const found = storing(bandOrder(entries));
  const best = found.size < given.size ? found : given;
  const diagonals = Math.min(given.kl + given.ku, found.kl + found.ku) + 1;
  if (best.banded && best.size <= maxElements) {
    const before = given.kl + given.ku + 1;
    if (best === found)
      onNotice?.(`reordered the rows and columns, which narrows the band from ${before} diagonals to ${diagonals}`);
    return best;
  }
  const problem =
    `no order was found that gives this ${rows}×${cols} matrix a narrow band (the best has ${diagonals} diagonals), ` +
    `and in full it takes ${formatElements(rows * cols, dtype)}`;
  if (best.size <= maxElements) {
    onNotice?.(problem);
    return best;
  }
  const asBand = best.banded ? `, or ${formatElements(best.size, dtype)} as that band` : '';
  throw new LapackError(
    'ERR_TOO_LARGE',
    `${problem}${asBand}. If there is memory for about three times that, pass { maxElements: ${best.size} }; ` +
      'otherwise it needs a sparse solver',
  );
}

interface Compressed {
  readonly rows: number;
  readonly cols: number;
  readonly dtype: DType;
  /** Where each row or column starts among the entries, and where the last one ends. */
  readonly starts: FloatArray;
  readonly indices: FloatArray;
  readonly data: FloatArray;
}

/** The triplets of a matrix that is compressed by rows or by columns, as MATLAB and SciPy store one. */
export function fromCompressed({ rows, cols, dtype, starts, indices, data }: Compressed, by: 'row' | 'col'): Sparse {
  const lines = by === 'row' ? rows : cols;
  const count = starts[lines];
  const rises = starts.every((start, k) => Number.isInteger(start) && (k === 0 ? start === 0 : start >= starts[k - 1]));
  if (starts.length !== lines + 1 || !rises || count > indices.length) throw damaged();
  const major = createData('float64', count);
  for (let k = 0; k < lines; k++) major.fill(k, starts[k], starts[k + 1]);
  const minor = indices.subarray(0, count);
  const [i, j] = by === 'row' ? [major, minor] : [minor, major];
  return inRange({ rows, cols, dtype, i, j, data: data.subarray(0, count * widthOf(dtype)) });
}

/** The same triplets, once it is sure that they lie in the matrix. */
export function inRange(a: Sparse & { i: FloatArray; j: FloatArray }): Sparse {
  const below = (size: number) => (index: number) => Number.isInteger(index) && index >= 0 && index < size;
  const agree = a.i.length === a.j.length && a.data.length === a.i.length * widthOf(a.dtype);
  const sized = [a.rows, a.cols].every(below(Number.MAX_SAFE_INTEGER));
  if (agree && sized && a.i.every(below(a.rows)) && a.j.every(below(a.cols))) return a;
  throw damaged();
}

const damaged = (): LapackError => parseError('the sparse matrix is damaged: its indices do not fit its size');
