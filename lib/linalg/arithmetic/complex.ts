// Arithmetic on complex scalars.
import type { Complex } from '../../arrays.js';
import type { Dense } from '../../matrix/dense.js';
import { isComplex } from '../../matrix/dtype.js';

export const modulus = (z: Complex): number => Math.hypot(z.re, z.im);

export function times(x: Complex, y: Complex): Complex {
  return { re: x.re * y.re - x.im * y.im, im: x.re * y.im + x.im * y.re };
}

/** x/y, by way of y's direction so that no square overflows. */
export function quotient(x: Complex, y: Complex): Complex {
  const size = modulus(y);
  const { re, im } = times(x, { re: y.re / size, im: -y.im / size });
  return { re: re / size, im: im / size };
}

/** One element from each column, every `step` from `first`: by default, the diagonal. */
export function diagonalOf({ dtype, data, rows, cols }: Dense, first = 0, step = rows + 1): Complex[] {
  return Array.from({ length: cols }, (_, j) => {
    const k = first + j * step;
    return isComplex(dtype) ? { re: data[2 * k], im: data[2 * k + 1] } : { re: data[k], im: 0 };
  });
}
