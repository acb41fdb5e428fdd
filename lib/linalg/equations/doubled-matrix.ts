// Matrices in doubled precision, for the residuals of equations whose terms have more than two factors.
import type { Steps } from '../../call/steps.js';
import { adjointOfRows } from '../../matrix/blocks.js';
import { type Dense, dense } from '../../matrix/dense.js';
import { family } from '../../routines/family.js';
import { sumError } from '../arithmetic/doubled.js';
import { product } from '../arithmetic/product.js';

const gemmtail = family('gemmtail');

/** A private matrix in double precision, with what it lacks of the exact value in `tail`. */
export interface DoubledMatrix extends Dense {
  readonly tail?: Dense;
}

/** The matrix without its tail. After {@link plus} and {@link minus} that is the nearest one to the whole. */
export const rounded = ({ dtype, rows, cols, data }: DoubledMatrix): Dense => dense(dtype, rows, cols, data);

export const adjoint = (a: DoubledMatrix): DoubledMatrix =>
  a.tail ? { ...adjointOfRows(a, 0), tail: adjointOfRows(a.tail, 0) } : adjointOfRows(a, 0);

function combine(a: DoubledMatrix, sign: 1 | -1, b: DoubledMatrix): Required<DoubledMatrix> {
  const [head, tail] = [dense(a.dtype, a.rows, a.cols), dense(a.dtype, a.rows, a.cols)];
  const [x, y, xTail, yTail, high, low] = [a.data, b.data, a.tail?.data, b.tail?.data, head.data, tail.data];
  for (let k = 0; k < high.length; k++) {
    const sum = x[k] + sign * y[k];
    const rest = sumError(x[k], sign * y[k], sum) + ((xTail ? xTail[k] : 0) + (yTail ? sign * yTail[k] : 0));
    high[k] = sum + rest;
    low[k] = sumError(sum, rest, high[k]);
  }
  return { ...head, tail };
}

export const plus = (a: DoubledMatrix, b: DoubledMatrix): Required<DoubledMatrix> => combine(a, 1, b);
export const minus = (a: DoubledMatrix, b: DoubledMatrix): Required<DoubledMatrix> => combine(a, -1, b);

/** A·B, with an error of the order of eps²·|A|·|B|. No dimension may be 0. */
export function* times(a: DoubledMatrix, b: DoubledMatrix): Steps<DoubledMatrix> {
  const { rows: m, cols: k, dtype } = a;
  const n = b.cols;
  const head = yield* product(a, b);
  const tail = dense(dtype, m, n, (yield* gemmtail(dtype, { m, n, k, a: a.data, b: b.data, c: head.data })).tail);
  if (a.tail) yield* product(a.tail, b, { into: tail, beta: 1 });
  if (b.tail) yield* product(a, b.tail, { into: tail, beta: 1 });
  return { ...head, tail };
}
