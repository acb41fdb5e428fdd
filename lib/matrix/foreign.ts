// Other libraries' matrices, recognised by shape so that none of them is a dependency.
import { type DType, type FloatArray, typedArrayName } from '../arrays.js';
import { assertAvailable } from '../call/ownership.js';
import { copyOf, type Dense, dense, gather } from './dense.js';
import { isSingle, widthOf } from './dtype.js';
import { collect, readRows } from './entries.js';
import { checkSize, invalid } from './options.js';

/** A matrix, or a vector held as its only column. */
export interface Operand extends Dense {
  readonly isVector?: boolean;
}

export function asVector({ rows, dtype, data, borrowed }: Dense): Operand {
  return { rows, cols: 1, dtype, layout: 'col', data, borrowed, isVector: true };
}

/** `ndarray` has `stride`, and `@stdlib/ndarray` has `strides`. */
interface NdArray {
  shape: ArrayLike<number>;
  stride?: ArrayLike<number>;
  strides?: ArrayLike<number>;
  offset: number;
  dtype: unknown;
  data: unknown;
  get(...indices: number[]): unknown;
}

interface MlMatrix {
  rows: number;
  columns: number;
  get(i: number, j: number): unknown;
}

/** Dense with `_data`, and otherwise compressed by columns. A pattern has no `_values`. */
interface MathjsMatrix {
  _size: number[];
  _data?: unknown[];
  _values?: unknown[];
  _index: number[];
  _ptr: number[];
}

function checkShape(name: string, shape: ArrayLike<number>): [rows: number, cols: number] {
  if (shape.length !== 1 && shape.length !== 2) {
    throw invalid(name, `must have one or two dimensions, but has ${shape.length}`);
  }
  return [checkSize(`${name}.shape[0]`, shape[0]), checkSize(`${name}.shape[1]`, shape[1] ?? 1)];
}

/** The floating-point storage of an ndarray, where it has some. stdlib's complex arrays wrap an interleaved buffer. */
function storageOf({ data, dtype: label }: NdArray): [FloatArray, DType] | undefined {
  const type = typedArrayName(data);
  if (type === 'Float64Array') return [data as Float64Array, 'float64'];
  if (type === 'Float32Array') return [data as Float32Array, 'float32'];
  const dtype = String(label);
  if (dtype !== 'complex128' && dtype !== 'complex64') return undefined;
  const { buffer, byteOffset, length } = data as Float64Array<ArrayBuffer>;
  if (!buffer?.byteLength) return undefined;
  return [new (isSingle(dtype) ? Float32Array : Float64Array)(buffer, byteOffset, 2 * length), dtype];
}

function readNdArray(a: NdArray, strides: ArrayLike<number>, name: string): Dense {
  const [rows, cols] = checkShape(name, a.shape);
  const storage = storageOf(a);
  if (storage === undefined) {
    const copy =
      a.shape.length === 1 ? collect(name, rows, 'vector', (i) => a.get(i)) : collect(name, rows, cols, a.get.bind(a));
    return String(a.dtype) === 'complex64' ? copyOf(copy, 'complex64') : copy;
  }
  const [data, dtype] = storage;
  assertAvailable(data, name);
  if (rows === 0 || cols === 0) return dense(dtype, rows, cols);
  const width = widthOf(dtype);
  const { offset } = a;
  const [rowStride, colStride] = [strides[0], strides[1] ?? 0];
  const [down, across] = [(rows - 1) * rowStride, (cols - 1) * colStride];
  const first = offset + Math.min(down, 0) + Math.min(across, 0);
  const end = offset + Math.max(down, 0) + Math.max(across, 0) + 1;
  if (![offset, rowStride, colStride].every(Number.isInteger) || first < 0 || end * width > data.length) {
    throw invalid(name, `must lie in its ${data.length / width} elements, but its view spans ${first} to ${end - 1}`);
  }
  const byColumns = down === rows - 1 && across === (cols - 1) * rows;
  const byRows = across === cols - 1 && down === (rows - 1) * cols;
  if (!byColumns && !byRows) return gather({ data, width, offset, rowStride, colStride }, dense(dtype, rows, cols));
  const view = data.subarray(first * width, end * width);
  return { rows, cols, dtype, layout: byColumns ? 'col' : 'row', data: view, borrowed: true };
}

function readMathjs({ _size, _data, _values, _index, _ptr }: MathjsMatrix, name: string): Operand {
  const [rows, cols] = checkShape(name, _size);
  if (_data !== undefined) {
    if (_size.length === 1) return asVector(collect(name, rows, 'vector', (i) => _data[i]));
    return rows === 0 ? dense('float64', 0, cols) : readRows(_data, name);
  }
  const values = collect(`${name}._values`, _index.length, 'vector', (k) => (_values ? _values[k] : 1));
  const a = dense(values.dtype, rows, cols);
  const width = widthOf(a.dtype);
  for (let j = 0; j < cols; j++) {
    for (let k = _ptr[j]; k < _ptr[j + 1]; k++) {
      for (let part = 0; part < width; part++) {
        a.data[(_index[k] + j * rows) * width + part] = values.data[k * width + part];
      }
    }
  }
  return a;
}

/** Undefined if `input` is of no library that we know. */
export function readForeign(input: object, name: string): Operand | undefined {
  const a = input as NdArray & MlMatrix & MathjsMatrix;
  if (Array.isArray(a._size) && (Array.isArray(a._data) || Array.isArray(a._ptr))) return readMathjs(a, name);
  if (typeof a.get !== 'function') return undefined;
  if (typeof a.columns === 'number') {
    const [rows, cols] = checkShape(name, [a.rows, a.columns]);
    return collect(name, rows, cols, (i, j) => a.get(i, j));
  }
  const strides = a.stride ?? a.strides;
  if (!a.shape || !strides) return undefined;
  const read = readNdArray(a, strides, name);
  return a.shape.length === 1 ? asVector(read) : read;
}
