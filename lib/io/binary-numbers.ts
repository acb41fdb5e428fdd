// Arrays of binary numbers, whose types go by NumPy's names: a letter for the kind, and the size in bytes.
import { endianness } from 'node:os';
import type { DType, FloatArray } from '../arrays.js';
import { createData, widthOf } from '../matrix/dtype.js';
import { parseError } from './errors.js';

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
  throw parseError(
    `the integer ${integer} is not a double. To accept its rounding, save a.astype(float), or double(A) in MATLAB`,
  );
}

export const IS_LITTLE_ENDIAN = endianness() === 'LE';

/** The element type in which numbers of the type `code` are returned, if they can be read. */
export const dtypeOfCode = (code: string): DType | undefined => TYPES.get(code)?.[0];

/** The numbers of the type `code` in `bytes`. */
export function readNumbers(bytes: Uint8Array, code: string, little: boolean): FloatArray {
  const [dtype, read] = TYPES.get(code) as [DType, Reader];
  const size = Number(code.slice(1));
  const data: FloatArray = createData(dtype, Math.floor(bytes.length / size));
  if (little === IS_LITTLE_ENDIAN && (read === single || read === double)) {
    new Uint8Array(data.buffer, data.byteOffset, data.byteLength).set(bytes.subarray(0, data.byteLength));
  } else {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const step = size / widthOf(dtype);
    for (let k = 0; k < data.length; k++) data[k] = read(view, k * step, little);
  }
  return data;
}
