// The shortest least-squares solution for a matrix whose rank is less than its number of columns.
import type { Steps } from '../../../call/steps.js';
import { shiftDiagonal } from '../../../matrix/blocks.js';
import { copyOf, type Dense, dense, largestOf } from '../../../matrix/dense.js';
import { epsOf, widthOf } from '../../../matrix/dtype.js';
import { family } from '../../../routines/family.js';
import { product } from '../../arithmetic/product.js';
import { extremeExponent } from '../../arithmetic/scaling.js';
import { singularFactors } from '../../spectral/svd.js';
import { columnsAt, partOf, scatterRows } from '../factors/parts.js';
import { factorTall, judge, type ScaledColumns, solveFullRank } from './full-rank.js';

const pickbasis = family('pickbasis');

/** The solution for 2^`exponent`·`a` with all but its first `rank` singular values dropped. It destroys `a`. */
export function* byTruncation(a: Dense, exponent: number, rank: number, b: Dense): Steps<Dense> {
  const { u, s, vt } = yield* singularFactors(a, 'thin');
  const height = b.rows * widthOf(b.dtype);
  const exponents = Int32Array.from({ length: b.cols }, (_, k) =>
    extremeExponent(b, largestOf(b.data.subarray(k * height, (k + 1) * height))),
  );
  const g = yield* product(u, yield* partOf(b, 'all', { exponents: exponents.map((e) => -e) }), { transa: 'C' });
  for (let k = 0; k < g.data.length; k++) {
    const i = Math.floor(k / widthOf(g.dtype)) % g.rows;
    g.data[k] = i < rank && s[i] > 0 ? g.data[k] / s[i] : 0;
  }
  return yield* partOf(yield* product(vt, g, { transa: 'C' }), 'all', {
    exponents: exponents.map((e) => e - exponent),
  });
}

/**
 * For columns of very different lengths, where the singular vectors of A lose the short ones. With a basis S₁ among the
 * columns of S = A·C, and S = S₁·W, the least-squares solutions are those of W·C⁻¹·x = S₁⁺·b.
 */
export function* byBasis({ s, exponents }: ScaledColumns, rank: number, tolerance: number, b: Dense): Steps<Dense> {
  const { dtype, cols: n } = s;
  const width = widthOf(dtype);
  const { s: sigma, vt } = yield* singularFactors(copyOf(s), 'thin');
  // The threshold lies well above the errors in the singular vectors.
  const threshold = Math.min(
    0.5,
    Math.max(Math.cbrt(epsOf(dtype)), Math.sqrt((tolerance * sigma[0]) / sigma[rank - 1])),
  );
  const { basis } = yield* pickbasis(dtype, { rank, n, vt: vt.data, ldvt: vt.rows, exponents, threshold });
  const qr = yield* factorTall(columnsAt(s, basis));
  const verdict = yield* judge(qr);
  const { x: y } = yield* solveFullRank(qr, verdict, b);

  const chosen = new Set(basis);
  const others = Int32Array.from(exponents.keys()).filter((j) => !chosen.has(j));
  const { x: shares } = yield* solveFullRank(qr, verdict, columnsAt(s, others));
  // With the basis first, W = [I shares], and each reflector touches only the columns that depend on its own.
  const order = Int32Array.from([...basis, ...others]);
  const ordered = order.map((j) => exponents[j]);
  const w = shiftDiagonal(dense(dtype, rank, n), 1);
  const rowExponents = ordered.slice(0, rank);
  for (let k = 0; k < shares.data.length; k++) {
    // C⁻¹ would magnify a share that is only a rounding error into a dependence.
    if (Math.abs(shares.data[k]) <= tolerance) continue;
    w.data[rank * rank * width + k] = shares.data[k];
    const [i, j] = [Math.floor(k / width) % rank, rank + Math.floor(k / width / rank)];
    rowExponents[i] = Math.min(rowExponents[i], ordered[j] - Math.round(Math.log2(Math.abs(shares.data[k]))));
  }
  const constraints = yield* factorTall(yield* partOf(w, 'all', { rowExponents, exponents: ordered.map((e) => -e) }));
  const worth = yield* judge(constraints);
  if (worth.gain < Infinity) {
    const { x } = yield* solveFullRank(constraints, worth, yield* partOf(y, 'all', { rowExponents }));
    return scatterRows(x, order);
  }
  // Rounding errors decide which solution is the shortest. This one is as good a fit.
  return yield* partOf(scatterRows(y, basis, n), 'all', { rowExponents: exponents });
}
