// Weighted fits, and the covariance of a fit.
import type { FloatArray } from '../../../arrays.js';
import type { Steps } from '../../../call/steps.js';
import { assertFinite, copyOf, type Dense } from '../../../matrix/dense.js';
import { widthOf } from '../../../matrix/dtype.js';
import type { Matrix } from '../../../matrix/matrix.js';
import { toMatrix } from '../../../matrix/output.js';
import { family } from '../../../routines/family.js';
import { product } from '../../arithmetic/product.js';
import { inRange } from '../../arithmetic/scaling.js';
import { partOf } from '../factors/parts.js';
import { type Fit, leastSquares, type Rule } from './fit.js';
import { factorTall, judge, solveFullRank } from './full-rank.js';

const trtri = family('trtri');

function timesRows(a: Dense, factor: (i: number) => number): Dense {
  const copy = copyOf(a);
  const width = widthOf(a.dtype);
  for (let k = 0; k < copy.data.length; k++) copy.data[k] *= factor(Math.floor(k / width) % a.rows);
  return inRange(copy, 'lstsq');
}

/** W^½·A is rounded, so it only decides the rank and gives the factors. Refinement reads the data as given. */
export function* weightedFit(
  a: Dense,
  b: Dense,
  weights: Float64Array = new Float64Array(a.rows).fill(1),
  rule: Rule,
  covariance: boolean,
): Steps<Fit & { covariance?: Matrix; standardErrors?: FloatArray }> {
  assertFinite(a, 'A');
  const powers = weights.map((w) => 2 ** Math.floor(Math.log2(w) / 2));
  const [rounded, exact] = [weights.map(Math.sqrt), powers].map((f) => [a, b].map((m) => timesRows(m, (i) => f[i])));
  const fit = yield* leastSquares(rounded[0], rounded[1], rule);
  if (fit.rank < a.cols || a.cols === 0) return fit;
  const factors = yield* factorTall(rounded[0]);
  const { exponents, r } = factors;
  const w = weights.map((value, i) => (value > 0 ? value / powers[i] / powers[i] : 1));
  const qr = { ...factors, w, s: yield* partOf(exact[0], 'all', { exponents }) };
  const refined = { ...fit, ...(yield* solveFullRank(qr, yield* judge(qr), exact[1])) };
  const freedom = weights.filter((value) => value > 0).length - a.cols;
  if (!covariance || freedom === 0) return refined;
  yield* trtri(a.dtype, { uplo: 'U', diag: 'N', n: a.cols, a: r.data });
  const root = timesRows(r, (j) => (2 ** exponents[j] * fit.residuals[0]) / Math.sqrt(freedom));
  const c = yield* product(root, root, { transb: 'C' });
  const standardErrors = fit.singularValues.map((_, j) => Math.sqrt(c.data[j * (a.cols + 1) * widthOf(a.dtype)]));
  return { ...refined, covariance: toMatrix(c), standardErrors };
}
