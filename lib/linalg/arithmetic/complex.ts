// Arithmetic on complex scalars.
import type { Complex } from '../../arrays.js';
import type { Dense } from '../../matrix/dense.js';
import { isComplex } from '../../matrix/dtype.js';

export { modulus, quotient, times } from '../../matrix/complex.js';

/** One element from each column, every `step` from `first`: by default, the diagonal. */
export function diagonalOf({ dtype, data, rows, cols }: Dense, first = 0, step = rows + 1): Complex[] {
  return Array.from({ length: cols }, (_, j) => {
    const k = first + j * step;
    return isComplex(dtype) ? { re: data[2 * k], im: data[2 * k + 1] } : { re: data[k], im: 0 };
  });
}
