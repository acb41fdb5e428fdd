// What a statistician reads beside the coefficients.
import type { Complex, FloatArray } from '../../arrays.js';
import { printable } from '../../io/wording.js';
import { modulus } from '../../linalg/arithmetic/complex.js';
import { largestOf } from '../../matrix/dense.js';
import { widthOf } from '../../matrix/dtype.js';
import type { Observations } from './table.js';

interface Fit {
  readonly x: Iterable<number | Complex>;
  readonly rank: number;
  readonly residualNorm: number;
  readonly standardErrors?: FloatArray | undefined;
}

/** What is undefined for these data is left out. */
export interface Statistics {
  /** Each coefficient, or the modulus of a complex one, over its standard error. */
  tValues: Float64Array | undefined;
  rSquared: number | undefined;
  adjustedRSquared: number | undefined;
  residualStandardError: number | undefined;
  degreesOfFreedom: number;
  /** The rows that were fitted with a weight above 0. */
  observations: number;
  droppedRows: number;
}

/** The statistics, and 1 − R² plain and adjusted, which keep the digits that R² loses near 1. */
export function statisticsOf(
  fit: Fit,
  data: Observations,
  intercept: boolean,
): [Statistics, unexplained: (number | undefined)[]] {
  const { x, rank, residualNorm, standardErrors } = fit;
  const observations = data.weights?.filter((weight) => weight > 0).length ?? data.rows;
  const degreesOfFreedom = observations - rank;
  const spread = spreadOf(data, intercept);
  const plain = spread > 0 ? Math.min(1, residualNorm / spread) ** 2 : undefined;
  const adjusted =
    plain !== undefined && degreesOfFreedom > 0
      ? (plain * (observations - Number(intercept))) / degreesOfFreedom
      : undefined;
  const ratio = (value: number | Complex, k: number): number =>
    (typeof value === 'number' ? value : modulus(value)) / (standardErrors as FloatArray)[k];
  const statistics = {
    tValues: standardErrors && Float64Array.from(x, ratio as (value: unknown, k: number) => number),
    rSquared: plain === undefined ? undefined : 1 - plain,
    adjustedRSquared: adjusted === undefined ? undefined : 1 - adjusted,
    residualStandardError: degreesOfFreedom > 0 ? residualNorm / Math.sqrt(degreesOfFreedom) : undefined,
    degreesOfFreedom,
    observations,
    droppedRows: data.dropped,
  };
  return [statistics, [plain, adjusted]];
}

/** ‖W^½·(y − ȳ)‖, with the weighted mean ȳ, or with 0 for it if the model has no intercept. */
function spreadOf({ response: { values }, weights, dtype, rows }: Observations, intercept: boolean): number {
  const width = widthOf(dtype);
  const heaviest = weights ? largestOf(weights) : 1;
  const weight = (i: number): number => (weights ? weights[i] / heaviest : 1);
  const anchor = weights?.indexOf(heaviest) ?? 0;
  let spread = 0;
  for (let part = 0; part < width; part++) {
    // Measured from one of its values, a constant response has no spread at all.
    const origin = intercept ? values[anchor * width + part] : 0;
    let [mean, total] = [0, 0];
    for (let i = 0; i < rows; i++) total += weight(i);
    for (let i = 0; i < rows && intercept; i++) mean += (weight(i) / total) * (values[i * width + part] - origin);
    for (let i = 0; i < rows; i++)
      spread = Math.hypot(spread, Math.sqrt(weight(i)) * (values[i * width + part] - origin - mean));
  }
  return spread * Math.sqrt(heaviest);
}

/** R² to 6 decimals, or to as many as show three digits of its distance from 1. */
export function describeShare(unexplained: number | undefined): string | undefined {
  if (unexplained === undefined) return undefined;
  if (unexplained === 0) return '1';
  const decimals = Math.max(6, 2 - Math.floor(Math.log10(unexplained)));
  return decimals > 15 ? `1 - ${unexplained.toExponential(2)}` : String(Number((1 - unexplained).toFixed(decimals)));
}

/** The coefficients with their standard errors and t values, in aligned columns. */
export function coefficientTable(names: readonly string[], fit: Fit, { tValues }: Statistics): string | undefined {
  const { standardErrors } = fit;
  if (!standardErrors || !tValues) return undefined;
  const shown = (value: number | Complex, digits: number): string =>
    typeof value === 'number'
      ? value.toPrecision(digits)
      : `${shown(value.re, digits)}${value.im < 0 ? '' : '+'}${shown(value.im, digits)}i`;
  const lines = [
    ['', 'coefficient', 'standard error', 't value'],
    ...Array.from(fit.x, (value, k) => [
      printable(names[k]),
      shown(value, 6),
      shown(standardErrors[k], 6),
      shown(tValues[k], 4),
    ]),
  ];
  const widths = lines[0].map((_, c) => lines.reduce((most, line) => Math.max(most, line[c].length), 0));
  return lines
    .map((line) => line.map((cell, c) => (c === 0 ? cell.padEnd(widths[c]) : cell.padStart(widths[c]))).join('  '))
    .join('\n');
}
