// Operations on the columns of a complex matrix of eigenvectors.
import type { Complex, FloatArray } from '../../../arrays.js';
import { type Dense, dense } from '../../../matrix/dense.js';
import type { Frame } from '../../arithmetic/balancing.js';
import { timesPowerOfTwo } from '../../arithmetic/scaling.js';
import { normaliseColumns } from './drivers.js';

/** A scaling up to this exponent leaves the squares of a unit vector in range. */
const MODERATE_EXPONENT = 32;

/** Column j, on the same data. */
export const columnOf = ({ rows, data }: Dense, j: number): FloatArray =>
  data.subarray(2 * j * rows, 2 * (j + 1) * rows);

/** yⱼᴴ·xⱼ for each column j. */
export function innerProducts(y: Dense, x: Dense): Complex[] {
  return Array.from({ length: x.cols }, (_, j) => {
    const [u, v] = [columnOf(y, j), columnOf(x, j)];
    let [re, im] = [0, 0];
    for (let k = 0; k < u.length; k += 2) {
      re += u[k] * v[k] + u[k + 1] * v[k + 1];
      im += u[k] * v[k + 1] - u[k + 1] * v[k];
    }
    return { re, im };
  });
}

/** Turns each column so that its largest entry is real, as LAPACK leaves them. */
function turnToReal(vectors: Dense): Dense {
  for (let j = 0; j < vectors.cols; j++) {
    const x = columnOf(vectors, j);
    let [top, largest] = [0, 0];
    for (let k = 0; k < x.length; k += 2) {
      const square = x[k] * x[k] + x[k + 1] * x[k + 1];
      if (square > largest) [top, largest] = [k, square];
    }
    if (x[top + 1] === 0) continue;
    const [c, s] = [x[top] / Math.sqrt(largest), x[top + 1] / Math.sqrt(largest)];
    for (let k = 0; k < x.length; k += 2) [x[k], x[k + 1]] = [c * x[k] + s * x[k + 1], c * x[k + 1] - s * x[k]];
    x[top + 1] = 0;
  }
  return vectors;
}

/** The vectors that have these coordinates in `frame`, with 2-norm 1. No product on the way can overflow. */
export function vectorsOutOfFrame(framed: Dense, { order, exponents }: Frame): Dense {
  const n = framed.rows;
  const vectors = dense(framed.dtype, n, framed.cols);
  const factors = Float64Array.from(order, (i) => 2 ** exponents[i]);
  const moderate = exponents.every((e) => Math.abs(e) <= MODERATE_EXPONENT);
  for (let j = 0; j < framed.cols; j++) {
    const [y, x] = [columnOf(framed, j), columnOf(vectors, j)];
    const top = moderate
      ? 0
      : Array.from(y).reduce(
          (e, part, k) => Math.max(e, Math.ceil(Math.log2(Math.abs(part))) + exponents[order[k >> 1]]),
          -Infinity,
        );
    for (let k = 0; k < 2 * n; k++) {
      const i = order[k >> 1];
      x[2 * i + (k & 1)] = moderate ? y[k] * factors[k >> 1] : timesPowerOfTwo(y[k], exponents[i] - top);
    }
  }
  return turnToReal(normaliseColumns(vectors));
}

/** For a real problem with these `values`: gives a real one a real vector, and a pair conjugate vectors. */
export function restoreConjugacy(vectors: Dense, values: Complex[]): void {
  for (let j = 0; j < values.length; j++) {
    const x = columnOf(vectors, j);
    if (values[j].im === 0) for (let k = 1; k < x.length; k += 2) x[k] = 0;
    else columnOf(vectors, ++j).set(x.map((part, k) => (k % 2 === 0 ? part : -part)));
  }
}
