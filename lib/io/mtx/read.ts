import { createData } from '../../matrix/dtype.js';
import { Matrix } from '../../matrix/matrix.js';
import type { Sparse } from '../../matrix/narrow-band.js';
import { parseError } from '../errors.js';
import { checkElements } from '../limits.js';
import type { Parsed, Reading } from '../reading.js';
import { assemble, MIRROR } from '../sparse.js';
import { Cursor } from '../text/cursor.js';
import { EntryReader } from './entry-reader.js';
import { type Header, readHeader } from './header.js';

export function parseMtx(text: Uint8Array, options: Reading): Parsed {
  const cursor = new Cursor(text);
  const header = readHeader(cursor);
  const entries = new EntryReader(cursor, header);
  if (header.format === 'array') return { matrix: readArray(entries, header, options) };
  checkElements(header.rows, header.cols, 0, options.maxElements);
  return assemble(readCoordinates(entries, header), header.symmetry, options);
}

const dtypeOf = ({ field }: Header): 'complex128' | 'float64' => (field === 'complex' ? 'complex128' : 'float64');

/** Column after column: all of each, or its part in the lower triangle. */
function readArray(entries: EntryReader, header: Header, { maxElements }: Reading): Matrix {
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

function readCoordinates(entries: EntryReader, header: Header): Sparse {
  const { rows, cols, count, field, symmetry } = header;
  const dtype = dtypeOf(header);
  const [i, j, data] = [createData('float64', count), createData('float64', count), createData(dtype, count)];
  for (let k = 0, at = 0; k < count; k++) {
    entries.next();
    i[k] = entries.index('row', rows);
    j[k] = entries.index('column', cols);
    const re = field === 'pattern' ? 1 : entries.value();
    const im = field === 'complex' ? entries.value() : 0;
    if (i[k] === j[k] && symmetry === 'skew-symmetric' && (re !== 0 || im !== 0)) {
      throw parseError('a skew-symmetric matrix has only zeros on its diagonal', entries.line);
    }
    data[at++] = re;
    if (field === 'complex') data[at++] = im;
  }
  entries.end();
  return { rows, cols, dtype, i, j, data };
}
