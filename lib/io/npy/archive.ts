// NumPy's .npz: .npy files in a ZIP archive. SciPy's save_npz puts the parts of a sparse matrix in one.
import type { Matrix } from '../../matrix/matrix.js';
import { chooseVariable } from '../archive/variables.js';
import type { Zip } from '../archive/zip.js';
import { parseError } from '../errors.js';
import type { Parsed, Reading } from '../reading.js';
import { assemble, fromCompressed, inRange } from '../sparse.js';
import { quote } from '../wording.js';
import { readHeader } from './header.js';
import { parseNpy } from './read.js';

const EXTENSION = '.npy';

export const isNpz = (zip: Zip): boolean => zip.names.some((name) => name.endsWith(EXTENSION));

export function parseNpz(zip: Zip, options: Reading): Parsed {
  const names = zip.names.filter((name) => name.endsWith(EXTENSION)).map((name) => name.slice(0, -EXTENSION.length));
  const isSparse = ['format', 'shape', 'data'].every((name) => names.includes(name));
  if (isSparse && options.variable === undefined) return parseSparse(zip, options);
  return parseNpy(zip.read(chooseVariable(names, options.variable) + EXTENSION), options);
}

function parseSparse(zip: Zip, options: Reading): Parsed {
  const part = (name: string): Matrix => parseNpy(zip.read(name + EXTENSION), {}).matrix;
  const named = zip.read(`format${EXTENSION}`);
  const format = Buffer.from(named.subarray(readHeader(named).start).subarray(0, 32))
    .toString('latin1')
    .replaceAll('\0', '');
  const [rows, cols] = part('shape').data;
  const { dtype, data } = part('data');
  const common = { rows, cols, dtype, data };
  if (format === 'coo') {
    return assemble(inRange({ ...common, i: part('row').data, j: part('col').data }), 'general', options);
  }
  if (format !== 'csr' && format !== 'csc') {
    throw parseError(`SciPy's sparse format ${quote(format)} is not read. Save A.tocsr()`);
  }
  const compressed = { ...common, starts: part('indptr').data, indices: part('indices').data };
  return assemble(fromCompressed(compressed, format === 'csr' ? 'row' : 'col'), 'general', options);
}
