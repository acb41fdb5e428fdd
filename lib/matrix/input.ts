// Turns whatever a user passes as a matrix or a vector into the forms that algorithms hold. Each keeps the input's own
// element type, and borrows its data where that is contiguous.
import { type DType, type FloatArray, typedArrayName } from '../arrays.js';
import { assertAvailable } from '../call/ownership.js';
import { describe } from '../error.js';
import { type Band, expandBand, isBand } from './band.js';
import type { Dense } from './dense.js';
import { createData, isComplex } from './dtype.js';
import { collect, isList, readRows } from './entries.js';
import { asVector, type Operand, readForeign } from './foreign.js';
import { checkSize, invalid } from './options.js';
import { checkData } from './stored.js';

export type { Operand };

function vector(dtype: DType, rows: number, data: FloatArray, borrowed: boolean): Operand {
  return { rows, cols: 1, dtype, layout: 'col', data, borrowed, isVector: true };
}

function readList(list: ArrayLike<unknown>, name: string): Operand {
  const data = createData('float64', list.length);
  for (let i = 0; i < data.length; i++) {
    const value = list[i];
    if (typeof value !== 'number') return asVector(collect(name, data.length, 'vector', (k) => list[k]));
    data[i] = value;
  }
  return vector('float64', data.length, data, false);
}

const isDType = (dtype: DType | undefined): dtype is DType =>
  dtype === 'float64' || dtype === 'float32' || isComplex(dtype as DType);

function storage(data: unknown, dtype: DType, count: number, name: string): FloatArray {
  assertAvailable(data as FloatArray, name);
  return checkData(name, data, dtype, count);
}

/** A `Matrix`, a `BandMatrix` or a `ComplexVector`, also from another thread or another copy of this package. */
function readOurs(a: Partial<Dense & Band & { length: number }>, name: string): Operand | Band | undefined {
  const { dtype, layout, rows, cols, data } = a;
  if (!isDType(dtype) || typedArrayName(data) === undefined) return undefined;
  if (rows === undefined || cols === undefined) {
    const { length } = a;
    return length === undefined || 'shape' in a
      ? undefined
      : vector(dtype, length, storage(data, dtype, length, name), true);
  }
  const count = checkSize('rows', rows) * checkSize('cols', cols);
  if (layout === 'col' || layout === 'row') {
    return { rows, cols, dtype, layout, data: storage(data, dtype, count, name), borrowed: true };
  }
  const { kl, ku } = a;
  if (kl === undefined || ku === undefined) return undefined;
  return {
    rows,
    cols,
    kl,
    ku,
    dtype,
    data: storage(data, dtype, (checkSize('kl', kl) + checkSize('ku', ku) + 1) * cols, name),
  };
}

/** A vector or a matrix, or undefined for anything else. */
export function recognise(input: unknown, name: string): Operand | Band | undefined {
  if (Array.isArray(input)) return isList(input[0]) ? readRows(input, name) : readList(input, name);
  if (typeof input !== 'object' || input === null) return undefined;
  const type = typedArrayName(input);
  if (type === undefined) return readOurs(input, name) ?? readForeign(input, name);
  const array = input as FloatArray;
  assertAvailable(array, name);
  if (type === 'Float64Array') return vector('float64', array.length, array, true);
  return type === 'Float32Array' ? vector('float32', array.length, array, true) : readList(array, name);
}

/** A matrix. A `BandMatrix` stays in band storage, which is always borrowed. */
export function matrixOrBandOf(input: unknown, name: string): Dense | Band {
  if (Array.isArray(input) && typeof input[0] !== 'number') return readRows(input, name);
  const a = recognise(input, name);
  if (a === undefined) {
    const kinds = 'an array of rows, a Matrix, a BandMatrix, or a matrix of ml-matrix, mathjs or ndarray';
    throw invalid(name, `must be ${kinds}, but got ${describe(input)}`);
  }
  if (!(a as Operand).isVector) return a;
  if (a.rows === 0 && typedArrayName(input) === undefined) return readRows([], name);
  throw invalid(name, `must be a matrix, but got a vector of length ${a.rows}; Matrix.wrap gives flat data a shape`);
}

/** A matrix, in full storage. */
export function denseOf(input: unknown, name: string): Dense {
  const a = matrixOrBandOf(input, name);
  return isBand(a) ? expandBand(a) : a;
}

/** A vector or a matrix, which may be in band storage. `[]` is a vector. */
export function operandOrBandOf(input: unknown, name: string): Operand | Band {
  const a = recognise(input, name);
  if (a === undefined) throw invalid(name, `must be a vector or a matrix, but got ${describe(input)}`);
  return a;
}

/** A vector or a full matrix, such as a right-hand side. */
export function operandOf(input: unknown, name: string): Operand {
  const a = operandOrBandOf(input, name);
  return isBand(a) ? expandBand(a) : a;
}

/** A vector, as one column. */
export function vectorOf(input: unknown, name: string): Operand {
  const a = recognise(input, name) as Operand | undefined;
  if (a?.isVector) return a;
  throw invalid(name, `must be a vector, but got ${a ? `a ${a.rows}×${a.cols} matrix` : describe(input)}`);
}

/** The order of `a`, which must be square. `advice` ends the message if it is not. */
export function orderOf(a: Dense | Band, name: string, advice = ''): number {
  if (a.rows === a.cols) return a.rows;
  throw invalid(name, `must be square, but is ${a.rows}×${a.cols}${advice && `; ${advice}`}`);
}
