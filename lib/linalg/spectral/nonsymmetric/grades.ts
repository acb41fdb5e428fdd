// The reduction to Hessenberg form mixes the rows of a stiff matrix, and so spreads the rounding errors of its large
// eigenvalues over the small ones. Unshifted QR steps on the full matrix mix nothing, and part its grades at once.
import type { Steps } from '../../../call/steps.js';
import { copyOf, type Dense } from '../../../matrix/dense.js';
import { epsOf, widthOf } from '../../../matrix/dtype.js';
import { family } from '../../../routines/family.js';
import { patternOf } from '../../arithmetic/balancing.js';
import { diagonalOf, modulus } from '../../arithmetic/complex.js';
import { product } from '../../arithmetic/product.js';
import { hasHeadroom } from '../schur.js';

const geqrf = family('geqrf');
const orgqr = family('orgqr');
const trmm = family('trmm');

/** The ratio between rows from which a balanced matrix counts as stiff. */
const STIFF = 2 ** 12;
/** Each step shrinks the coupling of two grades by their ratio, so these part all that differ by a factor of 256. */
const STEPS = 8;

/** Clears the entries below the diagonal that are rounding errors even for the smaller of their two grades. */
function deflate({ rows: n, dtype, data }: Dense, grades: number[]): void {
  const width = widthOf(dtype);
  for (let j = 0; j < n; j++) {
    for (let i = j + 1; i < n; i++) {
      const [small, large] = [Math.min(grades[i], grades[j]), Math.max(grades[i], grades[j])];
      const entry = (i + j * n) * width;
      const size = Math.max(Math.abs(data[entry]), Math.abs(data[entry + width - 1]));
      // Within a grade even a tiny entry may be what makes a pair complex.
      if (2 * small <= large && size <= epsOf(dtype) * small) data.fill(0, entry, entry + width);
    }
  }
}

/** If the balanced A, with its large rows first, is stiff: replaces it by Qᴴ·A·Q, and returns Q. */
export function* partGrades(a: Dense): Steps<Dense | undefined> {
  const { rows: n, dtype } = a;
  const { grading, triangular } = yield* patternOf(a);
  if (triangular || grading < STIFF || !hasHeadroom(a)) return undefined;
  let basis: Dense | undefined;
  for (let step = 0; step < STEPS; step++) {
    const { tau } = yield* geqrf(dtype, { m: n, n, a: a.data });
    const [q, r] = [copyOf(a), copyOf(a)];
    yield* orgqr(dtype, { m: n, n, k: n, a: q.data, tau });
    a.data.set(q.data);
    yield* trmm(dtype, { side: 'L', uplo: 'U', transa: 'N', diag: 'N', m: n, n, alpha: 1, a: r.data, b: a.data });
    deflate(a, diagonalOf(r).map(modulus));
    basis = basis ? yield* product(basis, q) : q;
  }
  return basis;
}
