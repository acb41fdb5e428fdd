// Vectors and matrices with their rows in another order.
import { createData, widthOf } from '../matrix/dtype.js';
import { operandOf } from '../matrix/input.js';
import { Matrix } from '../matrix/matrix.js';
import { toVector } from '../matrix/output.js';
import type { Vector } from './input.js';

/** Row r of the result is row `from[r]` of `x`. */
export function pickRows<X extends Vector | Matrix>(x: X, from: Int32Array): X {
  const { rows, cols, dtype, data } = x instanceof Matrix ? Matrix.from(x) : operandOf(x, 'x');
  const picked = createData(dtype, rows * cols);
  const width = widthOf(dtype);
  for (let j = 0, at = 0; j < cols; j++) {
    for (const i of from) for (let part = 0; part < width; part++) picked[at++] = data[(i + j * rows) * width + part];
  }
  return (x instanceof Matrix ? Matrix.wrap(picked, rows, cols, { dtype }) : toVector(picked, dtype)) as X;
}

/** The solution of a system that was read in `order`, in the order of its file. */
export function inFileOrder<S extends { x: Vector | Matrix }>(solution: S, order: Int32Array | undefined): S {
  if (!order) return solution;
  const place = new Int32Array(order.length);
  for (let r = 0; r < order.length; r++) place[order[r]] = r;
  const fields = Object.entries(solution).map(([key, value]) => [
    key,
    ['x', 'lower', 'upper'].includes(key) ? pickRows(value, place) : value,
  ]);
  return Object.fromEntries(fields);
}
