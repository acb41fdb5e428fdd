import { bandIndex } from '../../matrix/band.js';
import { BandMatrix } from '../../matrix/band-matrix.js';
import { createData } from '../../matrix/dtype.js';
import { Matrix } from '../../matrix/matrix.js';
import { parseError } from '../errors.js';
import { checkElements, MAX_ELEMENTS } from '../limits.js';
import type { Parsed, ParseOptions } from '../options.js';
import { Cursor } from '../text/cursor.js';
import { counted } from '../wording.js';
import { EntryReader } from './entry-reader.js';
import { type Header, readHeader } from './header.js';

/** From this order on, a matrix whose band is at most a quarter of it is stored as a band. */
const LARGE = 1500;

/** What the real and the imaginary part are multiplied by, across the diagonal. */
const MIRROR = { general: undefined, symmetric: [1, 1], 'skew-symmetric': [-1, -1], hermitian: [1, -1] };

export function parseMtx(text: Uint8Array, options: ParseOptions): Parsed {
  const cursor = new Cursor(text);
  const header = readHeader(cursor);
  const entries = new EntryReader(cursor, header);
  return {
    matrix: header.format === 'array' ? readArray(entries, header, options) : readCoordinates(entries, header, options),
  };
}

const dtypeOf = ({ field }: Header): 'complex128' | 'float64' => (field === 'complex' ? 'complex128' : 'float64');

/** Column after column: all of each, or its part in the lower triangle. */
function readArray(entries: EntryReader, header: Header, { maxElements }: ParseOptions): Matrix {
  const { rows, cols, symmetry } = header;
  checkElements(rows, cols, rows * cols, maxElements);
  const a = Matrix.zeros(rows, cols, { dtype: dtypeOf(header) });
  const width = header.field === 'complex' ? 2 : 1;
  const mirror = MIRROR[symmetry];
  for (let j = 0; j < cols && rows > 0; j++) {
    for (let i = mirror ? j + (symmetry === 'skew-symmetric' ? 1 : 0) : 0; i < rows; i++) {
      entries.next();
      for (let part = 0; part < width; part++) {
        const value = entries.value();
        a.data[(i + j * rows) * width + part] = value;
        if (mirror && i > j) a.data[(j + i * rows) * width + part] = reflected(value, mirror[part]);
      }
    }
  }
  entries.end();
  return a;
}

const reflected = (value: number, sign: number): number => (sign > 0 ? value : 0 - value);

function readCoordinates(entries: EntryReader, header: Header, options: ParseOptions): Matrix | BandMatrix {
  const { rows, cols, count, field, symmetry } = header;
  checkElements(rows, cols, 0, options.maxElements);
  const width = field === 'complex' ? 2 : 1;
  const mirror = MIRROR[symmetry];

  // The band is known only at the end, so the entries wait as (i, j, value).
  const stride = 2 + width;
  const triplets = createData('float64', stride * count);
  let below = 0;
  let above = 0;
  for (let at = 0; at < triplets.length; at += stride) {
    entries.next();
    const i = entries.index('row', rows);
    const j = entries.index('column', cols);
    const re = field === 'pattern' ? 1 : entries.value();
    const im = width === 2 ? entries.value() : 0;
    if (i === j && symmetry === 'skew-symmetric' && (re !== 0 || im !== 0)) {
      throw parseError('a skew-symmetric matrix has only zeros on its diagonal', entries.line);
    }
    triplets[at] = i;
    triplets[at + 1] = j;
    triplets[at + 2] = re;
    if (width === 2) triplets[at + 3] = im;
    // A stored zero does not widen the band.
    if (re !== 0 || im !== 0) {
      below = Math.max(below, i - j);
      above = Math.max(above, j - i);
    }
  }
  entries.end();

  const [kl, ku] = mirror ? [Math.max(below, above), Math.max(below, above)] : [below, above];
  const a = storageFor(header, kl, ku, options);
  const { data } = a;
  const place =
    a instanceof BandMatrix ? (i: number, j: number) => bandIndex(a, i, j) : (i: number, j: number) => i + j * rows;
  const eachPart = (visit: (i: number, j: number, part: number, value: number) => void): void => {
    for (let at = 0; at < triplets.length; at += stride) {
      const i = triplets[at];
      const j = triplets[at + 1];
      for (let part = 0; part < width && i - j <= kl && j - i <= ku; part++) visit(i, j, part, triplets[at + 2 + part]);
    }
  };

  eachPart((i, j, part, value) => {
    const to = place(i, j) * width + part;
    data[to] = data[to] === 0 ? value : data[to] + value;
  });
  if (!mirror) return a;
  if (below > 0 && above > 0) {
    eachPart((i, j, part, value) => {
      if (i === j || value === 0 || data[place(j, i) * width + part] === 0) return;
      throw parseError(
        `a ${symmetry} file holds one triangle, but this has both (${i + 1}, ${j + 1}) and (${j + 1}, ${i + 1}). ` +
          `If it lists all ${counted(count, 'entry', 'entries')} of the matrix, change '${symmetry}' to 'general'`,
      );
    });
  }
  eachPart((i, j, part, value) => {
    if (i !== j) data[place(j, i) * width + part] += mirror[part] * value;
  });
  return a;
}

function storageFor(
  header: Header,
  kl: number,
  ku: number,
  { maxElements = MAX_ELEMENTS }: ParseOptions,
): Matrix | BandMatrix {
  const { rows, cols } = header;
  const diagonals = kl + ku + 1;
  const banded =
    (rows * cols >= LARGE ** 2 && 4 * diagonals <= rows) || (rows * cols > maxElements && diagonals < rows);
  checkElements(rows, cols, (banded ? diagonals : rows) * cols, maxElements);
  const options = { dtype: dtypeOf(header) };
  return banded ? BandMatrix.zeros({ rows, cols, kl, ku }, options) : Matrix.zeros(rows, cols, options);
}
