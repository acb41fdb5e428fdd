import { endianness } from 'node:os';
import type { DType, FloatArray } from '../../arrays.js';
import { createData, widthOf } from '../../matrix/dtype.js';
import { Matrix } from '../../matrix/matrix.js';
import { parseError } from '../errors.js';
import { checkElements } from '../limits.js';
import type { Parsed, ParseOptions } from '../options.js';
import { quote } from '../wording.js';
import { readHeader } from './header.js';

type Reader = (view: DataView, at: number, little: boolean) => number;

const single: Reader = (view, at, little) => view.getFloat32(at, little);
const double: Reader = (view, at, little) => view.getFloat64(at, little);

/** NumPy's kind and size in bytes, the narrowest type that holds it exactly, and how to read one number. */
const TYPES = new Map<string, [DType, Reader]>([
  ['f2', ['float32', (view, at, little) => fromHalf(view.getUint16(at, little))]],
  ['f4', ['float32', single]],
  ['f8', ['float64', double]],
  ['c8', ['complex64', single]],
  ['c16', ['complex128', double]],
  ['b1', ['float64', (view, at) => (view.getUint8(at) === 0 ? 0 : 1)]],
  ['i1', ['float64', (view, at) => view.getInt8(at)]],
  ['u1', ['float64', (view, at) => view.getUint8(at)]],
  ['i2', ['float64', (view, at, little) => view.getInt16(at, little)]],
  ['u2', ['float64', (view, at, little) => view.getUint16(at, little)]],
  ['i4', ['float64', (view, at, little) => view.getInt32(at, little)]],
  ['u4', ['float64', (view, at, little) => view.getUint32(at, little)]],
  ['i8', ['float64', (view, at, little) => exactly(view.getBigInt64(at, little))]],
  ['u8', ['float64', (view, at, little) => exactly(view.getBigUint64(at, little))]],
]);

function fromHalf(bits: number): number {
  const exponent = (bits >> 10) & 31;
  const fraction = bits & 1023;
  const sign = bits >> 15 ? -1 : 1;
  if (exponent === 31) return fraction === 0 ? sign * Number.POSITIVE_INFINITY : Number.NaN;
  return (sign * (exponent === 0 ? 2 * fraction : 1024 + fraction) * (1 << exponent)) / (1 << 25);
}

function exactly(integer: bigint): number {
  const value = Number(integer);
  if (Number.isSafeInteger(value) || BigInt(value) === integer) return value;
  throw parseError(`the integer ${integer} is not a double. To accept its rounding, save a.astype(float)`);
}

export function parseNpy(bytes: Uint8Array, { maxElements }: ParseOptions): Parsed {
  const { descr, fortranOrder, shape, start } = readHeader(bytes);
  const code = descr.replace(/^[<>|=]/, '');
  const type = TYPES.get(code);
  if (!type) {
    const what = code.startsWith('O') ? 'pickled Python objects, which are never loaded' : `of type ${quote(descr)}`;
    throw parseError(`the elements must be numbers of at most double precision, but are ${what}. Save a.astype(float)`);
  }
  if (shape.length > 2) throw parseError(`a matrix has at most 2 dimensions, but the shape is (${shape.join(', ')})`);
  const [rows = 1, cols = 1] = shape;
  const [dtype, read] = type;
  const size = Number(code.slice(1));
  const [needed, given] = [rows * cols * size, bytes.length - start];
  if (needed !== given) {
    const reason = needed > given ? 'the file is truncated' : 'the file holds more than one array';
    throw parseError(
      `the shape (${shape.join(', ')}) takes ${needed} bytes, but ${given} follow: ${reason}, or its header is wrong`,
    );
  }
  checkElements(rows, cols, rows * cols, maxElements);

  const data: FloatArray = createData(dtype, rows * cols);
  const nativeLittle = endianness() === 'LE';
  const little = descr[0] === '<' || (descr[0] !== '>' && nativeLittle);
  if (little === nativeLittle && (read === single || read === double)) {
    new Uint8Array(data.buffer, data.byteOffset, needed).set(bytes.subarray(start));
  } else {
    const view = new DataView(bytes.buffer, bytes.byteOffset + start, given);
    const step = size / widthOf(dtype);
    for (let k = 0; k < data.length; k++) data[k] = read(view, k * step, little);
  }
  return { matrix: Matrix.wrap(data, rows, cols, { dtype, layout: fortranOrder ? 'col' : 'row' }) };
}
