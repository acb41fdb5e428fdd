import { type Band, isBand } from '../../matrix/band.js';
import { type Dense, unfilled } from '../../matrix/dense.js';
import { type Promote, promote } from '../../matrix/dtype.js';
import { matrixOrBandOf } from '../../matrix/input.js';
import { checkOptions, type NoOptions } from '../../matrix/options.js';
import { toBandMatrix, toMatrix } from '../../matrix/output.js';
import type { DTypeOf, MatrixLike } from '../../matrix/types.js';
import { bandCopy, type Window, windowOf, zeroBand } from '../../matrix/window.js';
import { inFull, isFiniteMatrix } from './combine.js';
import type { BandIfAll } from './types.js';

/** Writes the product of each stored entry of A and each of B to its place in C, whose rows must be 1 apart. */
function writeProducts(a: Window, b: Window, c: Window): void {
  const { data: x } = a;
  const { data: y, rows: p, cols: q } = b;
  const { data: out, width } = c;
  const step = b.rowStride * b.width;
  for (let j = 0; j < a.cols; j++) {
    for (let l = 0; l < q; l++) {
      const first = Math.max(0, l - b.ku);
      const count = Math.min(p, l + b.kl + 1) - first;
      for (let i = Math.max(0, j - a.ku); i < Math.min(a.rows, j + a.kl + 1); i++) {
        const at = (a.offset + i * a.rowStride + j * a.colStride) * a.width;
        const re = x[at];
        const im = x[at + a.width - 1];
        let from = (b.offset + l * b.colStride) * b.width + first * step;
        let to = (c.offset + i * p + first + (j * q + l) * c.colStride) * width;
        const end = to + count * width;
        if (width === 1) {
          for (; to < end; to++, from += step) out[to] = re * y[from];
          continue;
        }
        // A real factor has no imaginary zero, which would make a NaN of an infinite part.
        for (; to < end; to += 2, from += step) {
          const u = y[from];
          const v = y[from + b.width - 1];
          out[to] = a.width === b.width ? re * u - im * v : re * u;
          out[to + 1] = a.width === b.width ? re * v + im * u : im * v;
        }
      }
    }
  }
}

function fullKron(a: Dense, b: Dense): Dense {
  const c = unfilled(promote(a.dtype, b.dtype), a.rows * b.rows, a.cols * b.cols);
  if (c.data.length > 0) writeProducts(windowOf(a), windowOf(b), windowOf(c));
  return c;
}

function bandKron(a: Band, b: Band): Band {
  // NaN or Inf times a zero outside the other band is NaN.
  if (!isFiniteMatrix(a) || !isFiniteMatrix(b)) return bandCopy(windowOf(fullKron(inFull(a), inFull(b))));
  const { rows: p, cols: q } = b;
  let [kl, ku] = [0, 0];
  for (let j = 0; j < Math.min(a.cols, a.rows + a.ku); j++) {
    kl = Math.max(kl, Math.min(a.rows - 1, j + a.kl) * p - j * q + Math.min(b.kl, p - 1));
    ku = Math.max(ku, j * q - Math.max(0, j - a.ku) * p + Math.min(b.ku, q - 1));
  }
  const c = zeroBand(promote(a.dtype, b.dtype), a.rows * p, a.cols * q, kl, ku);
  writeProducts(windowOf(a), windowOf(b), windowOf(c));
  return c;
}

/**
 * The Kronecker product, whose block (i, j) is aᵢⱼ·B. That of two band matrices is a band matrix.
 *
 * @example
 * ```js
 * import { kron } from 'lapack-native';
 *
 * console.log(kron([[1, 10]], [[1], [2]]).toArray()); // [[1, 10], [2, 20]]
 * ```
 */
export function kron<A extends MatrixLike, B extends MatrixLike>(
  a: A,
  b: B,
  options?: NoOptions,
): BandIfAll<[A, B], Promote<DTypeOf<A>, DTypeOf<B>>> {
  checkOptions('kron', options, []);
  const [x, y] = [matrixOrBandOf(a, 'A'), matrixOrBandOf(b, 'B')];
  return (isBand(x) && isBand(y) ? toBandMatrix(bandKron(x, y)) : toMatrix(fullKron(inFull(x), inFull(y)))) as never;
}
