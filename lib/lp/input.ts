// Private copies, in doubles, of the vectors and the matrix of a linear program.
import { bandIndex, isBand } from '../matrix/band.js';
import { nonFinite } from '../matrix/dense.js';
import { isComplex } from '../matrix/dtype.js';
import { matrixOrBandOf, vectorOf } from '../matrix/input.js';
import { checkSize, invalid } from '../matrix/options.js';
import { type Sparse, SparseBuilder } from './sparse.js';

/** A sparse matrix with `values[k]` at row `i[k]` and column `j[k]`, from 0. Values at the same place add up. */
export interface Triplets {
  rows: number;
  cols: number;
  i: ArrayLike<number>;
  j: ArrayLike<number>;
  values: ArrayLike<number>;
}

export function realVector(input: unknown, name: string): Float64Array {
  const { dtype, data } = vectorOf(input, name);
  if (isComplex(dtype)) throw invalid(name, 'must be real, but is complex');
  return Float64Array.from(data);
}

export function finiteVector(input: unknown, name: string): Float64Array {
  const data = realVector(input, name);
  const k = data.findIndex((value) => !Number.isFinite(value));
  if (k >= 0) throw nonFinite(name, `${name}[${k}]`, data[k]);
  return data;
}

function indicesOf(input: unknown, name: string, count: number, size: number): Float64Array {
  const indices = realVector(input, name);
  if (indices.length !== count)
    throw invalid(name, `must have an index for each of the ${count} values, but has ${indices.length}`);
  const k = indices.findIndex((index) => !Number.isInteger(index) || index < 0 || index >= size);
  if (k >= 0) throw invalid(name, `must hold integers from 0 and below ${size}, but ${name}[${k}] is ${indices[k]}`);
  return indices;
}

function fromTriplets(a: Triplets, name: string): Sparse {
  const rows = checkSize(`${name}.rows`, a.rows);
  const cols = checkSize(`${name}.cols`, a.cols);
  const values = finiteVector(a.values, `${name}.values`);
  const i = indicesOf(a.i, `${name}.i`, values.length, rows);
  const j = indicesOf(a.j, `${name}.j`, values.length, cols);
  const builder = new SparseBuilder();
  for (const [k, value] of values.entries()) builder.add(i[k], j[k], value);
  return builder.build(rows, cols);
}

export function sparseOf(input: unknown, name: string): Sparse {
  if (typeof input === 'object' && input !== null && ('i' in input || 'j' in input)) {
    return fromTriplets(input as Triplets, name);
  }
  const a = matrixOrBandOf(input, name);
  if (isComplex(a.dtype)) throw invalid(name, 'must be real, but is complex');
  const { kl, ku } = isBand(a) ? a : { kl: a.rows, ku: a.cols };
  const builder = new SparseBuilder();
  for (let j = 0; j < a.cols; j++) {
    for (let i = Math.max(0, j - ku); i < Math.min(a.rows, j + kl + 1); i++) {
      const value = a.data[isBand(a) ? bandIndex(a, i, j) : a.layout === 'col' ? i + j * a.rows : i * a.cols + j];
      if (!Number.isFinite(value)) throw nonFinite(name, `${name}[${i}][${j}]`, value);
      builder.add(i, j, value);
    }
  }
  return builder.build(a.rows, a.cols);
}
