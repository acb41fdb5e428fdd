// The report on a least-squares fit.
import { type BandMatrix, type DType, type LeastSquares, Matrix, svd } from '../index.js';
import { largestOf } from '../matrix/dense.js';
import { promote, widthOf } from '../matrix/dtype.js';
import type { Vector } from './input.js';
import { withProgress } from './progress.js';
import { type Facts, isQuiet, magnification, report, rough, say, warn } from './report.js';
import { AS_GIVEN, checkTrust, describeDigits } from './solution.js';

interface Problem {
  matrix: Matrix | BandMatrix;
  weights?: Float64Array | undefined;
}

/** `table` stands above the facts. */
export async function reportFit(
  fit: LeastSquares<Vector | Matrix, DType>,
  problem: Problem,
  facts: Facts,
  name: string,
  table?: string,
): Promise<void> {
  const { rank, residualNorm, singularValues } = fit;
  const unknowns = problem.matrix.cols;
  if (!isQuiet()) {
    const cond = rank > 0 ? await withProgress('Fitting', () => scaledCondition(problem, rank)) : undefined;
    const residuals = typeof residualNorm === 'number' ? [residualNorm] : Array.from(residualNorm);
    const sensitivity = cond && `${magnification(cond, name)} A large residual makes that worse.`;
    if (table) say(`${table}\n`);
    report(
      {
        ...facts,
        rank: `${rank} of ${unknowns}`,
        residual: `${residuals.slice(0, 8).map(rough).join(', ')}${residuals.length > 8 ? ', ...' : ''} (2-norm)`,
        condition: cond === undefined ? undefined : `${rough(cond)} (2-norm, with the columns scaled to one length)`,
        digits: describeDigits(fit),
      },
      [fit.digits !== undefined && AS_GIVEN, sensitivity].filter(Boolean).join(' '),
    );
  }
  if (rank < unknowns) {
    const cause =
      singularValues.length < unknowns ? 'there are fewer rows than unknowns' : 'the columns are linearly dependent';
    warn(`${cause}, so many solutions fit equally well; this is the shortest`);
  }
  checkTrust(fit, name);
}

/** The units of a column change the plain condition number, but not what relative errors in the data do. */
async function scaledCondition({ matrix, weights }: Problem, rank: number): Promise<number> {
  const a = Matrix.from(matrix, { dtype: promote(matrix.dtype, 'float64') });
  const width = widthOf(a.dtype);
  const height = a.rows * width;
  for (let j = 0; j < a.cols; j++) {
    const column = a.data.subarray(j * height, (j + 1) * height);
    const divide = (by: number): void => {
      for (let k = 0; k < height && by > 0; k++) column[k] /= by;
    };
    divide(largestOf(column));
    for (let k = 0; k < height && weights; k++) column[k] *= Math.sqrt(weights[Math.floor(k / width)]);
    divide(largestOf(column));
    let squares = 0;
    for (let k = 0; k < height; k++) squares += column[k] * column[k];
    divide(Math.sqrt(squares));
  }
  const { s } = await svd.async(a, { vectors: 'none' });
  return s[0] / s[rank - 1];
}
