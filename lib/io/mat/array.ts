// One array of a MAT-file: its flags, its size and its name, and then what its class holds.
import type { DType, FloatArray } from '../../arrays.js';
import { complexOf, createData } from '../../matrix/dtype.js';
import { Matrix } from '../../matrix/matrix.js';
import { parseError } from '../errors.js';
import { checkElements } from '../limits.js';
import type { Parsed, Reading } from '../reading.js';
import { assemble, fromCompressed } from '../sparse.js';
import { damaged, type Elements } from './elements.js';

export const [STRUCT, CHAR] = [2, 4];
const [SPARSE, SINGLE, LAST_NUMERIC, OPAQUE] = [5, 7, 15, 17];
const [COMPLEX_FLAG, LOGICAL_FLAG] = [0x800, 0x200];
const UINT8 = 2;
/** Far more than any name or list of dimensions. */
const LONGEST_FIELD = 512;

export interface ArrayHeader {
  readonly kind: number;
  readonly flags: number;
  readonly dimensions: readonly number[];
  readonly name: string;
}

export const nameIn = (bytes: Uint8Array): string =>
  Buffer.from(bytes.subarray(0, LONGEST_FIELD)).toString().split('\0')[0];

export function readArrayHeader(elements: Elements): ArrayHeader {
  const few = (): number[] => {
    const element = elements.next();
    if (element.bytes.length > LONGEST_FIELD) throw damaged("an array's header is too long");
    return [...elements.numbers(element)];
  };
  const [flags = 0] = few();
  const kind = flags & 0xff;
  // A table, a string or another object has no dimensions here.
  const dimensions = kind === OPAQUE ? [] : few();
  if (!dimensions.every((size) => Number.isSafeInteger(size) && size >= 0)) throw damaged('a dimension is no count');
  return { kind, flags, dimensions, name: nameIn(elements.next().bytes) };
}

export const isNumeric = ({ kind }: ArrayHeader): boolean => kind >= SPARSE && kind <= LAST_NUMERIC;

/** Reads an array of which {@link isNumeric} holds. */
export function readArray(elements: Elements, options: Reading): Parsed {
  const { kind, flags, dimensions } = readArrayHeader(elements);
  const [rows = 1, cols = 1, ...more] = dimensions;
  if (more.some((size) => size !== 1)) {
    throw parseError(`a matrix has at most 2 dimensions, but the size is ${dimensions.join('×')}`);
  }
  checkElements(rows, cols, kind === SPARSE ? 0 : rows * cols, options.maxElements);
  const real = kind === SINGLE ? 'float32' : 'float64';
  const dtype = flags & COMPLEX_FLAG ? complexOf(real) : real;
  const parts = (): FloatArray[] => (dtype === real ? [elements.numbers()] : [elements.numbers(), elements.numbers()]);
  if (kind !== SPARSE) {
    const stored = parts();
    if (stored[0].length !== rows * cols) throw damaged(`${stored[0].length} numbers do not fill ${rows}×${cols}`);
    return { matrix: Matrix.wrap(interleaved(stored, dtype), rows, cols, { dtype }) };
  }

  const [indices, starts] = [elements.numbers(), elements.numbers()];
  const data = interleaved(flags & LOGICAL_FLAG ? [logicals(elements, starts[cols])] : parts(), dtype);
  return assemble(fromCompressed({ rows, cols, dtype, indices, starts, data }, 'col'), 'general', options);
}

/** MATLAB writes a byte for each entry of a logical sparse matrix, but may call them doubles. */
function logicals(elements: Elements, count: number): FloatArray {
  const element = elements.next();
  return elements.numbers(element.bytes.length < 8 * count ? { ...element, type: UINT8 } : element);
}

/** The real and the imaginary parts come one after the other, each in the smallest type that holds it. */
function interleaved(parts: FloatArray[], dtype: DType): FloatArray {
  const [re, im] = parts;
  if (!im && re instanceof (dtype === 'float32' ? Float32Array : Float64Array) && /^float/.test(dtype)) return re;
  if (im && im.length !== re.length) throw damaged('the real and the imaginary part differ in length');
  const data = createData(dtype, re.length);
  parts.forEach((part, offset) => {
    for (let k = 0; k < part.length; k++) data[k * parts.length + offset] = part[k];
  });
  return data;
}
