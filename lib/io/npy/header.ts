// The header of NumPy's format: a signature, a version, a length, and a Python dictionary that is matched, never run.
import { parseError } from '../errors.js';
import { quote } from '../wording.js';

export interface Header {
  /** The type of an element, such as `<f8`. */
  readonly descr: string;
  readonly fortranOrder: boolean;
  readonly shape: readonly number[];
}

const SIGNATURE = Buffer.from('\x93NUMPY', 'latin1');
const MAX_LENGTH = 2 ** 16;
const ALIGNMENT = 64;

export const isNpy = (bytes: Uint8Array): boolean => SIGNATURE.equals(bytes.subarray(0, SIGNATURE.length));

/** The header, and where the data starts. */
export function readHeader(bytes: Uint8Array): Header & { start: number } {
  if (!isNpy(bytes)) throw parseError('this does not start with the signature of a .npy file');
  if (bytes.length < 12) throw parseError('the file is truncated within its header');
  const version = bytes[6];
  if (version < 1 || version > 3) throw parseError(`the .npy version must be 1, 2 or 3, but is ${version}`);
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  const [from, length] = version === 1 ? [10, view.getUint16(8, true)] : [12, view.getUint32(8, true)];
  if (from + length > bytes.length) throw parseError('the file is truncated within its header');
  if (length > MAX_LENGTH) throw parseError(`the header has ${length} bytes, far more than that of a matrix`);

  const text = Buffer.from(bytes.subarray(from, from + length)).toString('latin1');
  const field = (key: string, pattern: string): string => {
    const value = new RegExp(`['"]${key}['"]\\s*:\\s*(${pattern})`).exec(text)?.[1];
    if (value === undefined) throw parseError(`the header has no valid '${key}': ${quote(text.trim())}`);
    return value;
  };
  const descr = field('descr', `\\[|'[^']{1,32}'|"[^"]{1,32}"`);
  if (descr === '[')
    throw parseError('the array has named fields. Save structured_to_unstructured(a) of numpy.lib.recfunctions');
  // Python 2 wrote long integers as 3L.
  const shape = field('shape', '\\( *(?:\\d{1,30}L? *, *){0,64}(?:\\d{1,30}L? *)?\\)').match(/\d+/g)?.map(Number) ?? [];
  const fortranOrder = field('fortran_order', 'True|False') === 'True';
  return { descr: descr.slice(1, -1), fortranOrder, shape, start: from + length };
}

export function formatHeader({ descr, fortranOrder, shape }: Header): Uint8Array {
  const tuple = `(${shape.join(', ')}${shape.length === 1 ? ',' : ''})`;
  const dictionary = `{'descr': '${descr}', 'fortran_order': ${fortranOrder ? 'True' : 'False'}, 'shape': ${tuple}, }`;
  const header = Buffer.alloc(Math.ceil((11 + dictionary.length) / ALIGNMENT) * ALIGNMENT, ' ');
  SIGNATURE.copy(header);
  header.set([1, 0], 6);
  header.writeUInt16LE(header.length - 10, 8);
  header.write(dictionary, 10);
  header.write('\n', header.length - 1);
  return header;
}
