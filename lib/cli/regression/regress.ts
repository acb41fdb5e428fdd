// `lstsq --target`: the regression of one column of a table on the others.
import { type DType, type LeastSquares, lstsq } from '../../index.js';
import { counted, printable } from '../../io/wording.js';
import { digitsOf } from '../../linalg/linear/solve/result.js';
import { largestOf } from '../../matrix/dense.js';
import { epsOf, isSingle } from '../../matrix/dtype.js';
import { toVector } from '../../matrix/output.js';
import { reportFit } from '../fit-report.js';
import type { InputFlags, OutputFlags } from '../flags.js';
import type { Vector } from '../input.js';
import { emit } from '../output.js';
import { withProgress } from '../progress.js';
import { rough } from '../report.js';
import { type Design, designOf } from './design.js';
import { polynomialFit } from './polynomial.js';
import { coefficientTable, describeShare, statisticsOf } from './statistics.js';
import { type ModelFlags, type Observations, readObservations } from './table.js';

type Fit = LeastSquares<Vector, DType>;

export async function regress(
  path: string,
  target: string,
  flags: InputFlags & OutputFlags & ModelFlags,
): Promise<void> {
  const data = await readObservations(path, target, flags);
  const design = designOf(data, flags);
  const { names, matrix } = design;
  const fit = await withProgress('Fitting', () => fitOf(design, data));
  const [statistics, [unexplained, adjusted]] = statisticsOf(fit, data, flags.intercept);
  const coefficients = Object.fromEntries([...fit.x].map((value, k) => [names[k], value]));
  await emit(
    flags,
    fit.x,
    { ...fit, names, coefficients, ...statistics },
    { rowNames: names, columnNames: ['coefficient'] },
  );

  const { residualStandardError, degreesOfFreedom } = statistics;
  const others = counted(names.length - Number(flags.intercept), flags.degree ? 'power' : 'column');
  const weighted = flags.weights === undefined ? '' : `, weighted by ${printable(flags.weights)}`;
  const share = describeShare(unexplained);
  const facts = {
    model: `${printable(data.response.name)} on ${others}${flags.intercept ? ' and an intercept' : ''}, from ${counted(data.rows, 'row')}${weighted}`,
    'R squared': share && `${share}${flags.intercept ? '' : ' (about zero, not about the mean)'}`,
    'adjusted R squared': describeShare(adjusted),
    'residual error':
      residualStandardError === undefined
        ? 'unknown: no row is left over, so there are no standard errors'
        : `${rough(residualStandardError)} (standard deviation, on ${counted(degreesOfFreedom, 'degree')} of freedom)`,
  };
  await reportFit(fit, { matrix, weights: data.weights }, facts, 'the fit', coefficientTable(names, fit, statistics));
}

async function fitOf(design: Design, { response, weights, dtype }: Observations): Promise<Fit> {
  const y = toVector(response.values, dtype);
  const given = weights && isSingle(dtype) ? Float32Array.from(weights) : weights;
  const { covariance, ...rounded } = (await lstsq.async(design.matrix, y, { weights: given, covariance: true })) as Fit;
  if (design.powers.every((power) => power <= 1)) return rounded;

  const exact = polynomialFit(design, response.values, weights);
  // The bound of `lstsq` is about the rounded powers, and says nothing of the data.
  if (!exact) return rounded.errorBound === undefined ? rounded : { ...rounded, errorBound: Infinity, digits: 0 };
  const inPrecision = (values: Float64Array) => (isSingle(dtype) ? Float32Array : Float64Array).from(values);
  const x = inPrecision(exact.x);
  const rounding = largestOf(exact.x.map((value, k) => value - x[k]));
  const errorBound =
    exact.errorBound + (rounding && (1 + exact.errorBound + epsOf(dtype)) * (rounding / largestOf(exact.x)));
  const { singularValues } = rounded;
  const spread = exact.standardErrors && { standardErrors: inPrecision(exact.standardErrors) };
  return {
    x,
    rank: x.length,
    residualNorm: exact.residualNorm,
    singularValues,
    errorBound,
    digits: digitsOf(errorBound, dtype),
    ...spread,
  };
}
