// How many digits of eigenvalues and singular values can be trusted, in the words of a report.
import { Option } from 'commander';
import type { Complex, DType } from '../arrays.js';
import type { Table } from '../io/options.js';
import { counted } from '../io/wording.js';
import { digitsOf } from '../linalg/linear/solve/result.js';
import { ACCURACIES, type SpectralAccuracy } from '../linalg/spectral/verified.js';
import { isBand } from '../matrix/band.js';
import { epsOf } from '../matrix/dtype.js';
import { Matrix } from '../matrix/matrix.js';
import { rough } from './report.js';

export const accuracyOption = (): Option =>
  new Option('--accuracy <level>', 'fast skips the checks; verified proves a bound on each value').choices(ACCURACIES);

/** The library expands no large band for a proof unasked, but here --max-elements has already allowed it. */
export const forProof = (a: Table['matrix'], accuracy: SpectralAccuracy | undefined): Table['matrix'] =>
  accuracy === 'verified' && isBand(a) ? Matrix.from(a) : a;

const span = (digits: number[]): string => {
  const [least, most] = [digits.reduce((p, q) => Math.min(p, q)), digits.reduce((p, q) => Math.max(p, q))];
  return least === most ? `${least}` : `${least} to ${most}`;
};

/** From the moduli of the values, and a proved bound on the error of each. */
export function provedDigits(moduli: number[], bounds: ArrayLike<number>, dtype: DType): string | undefined {
  if (moduli.length === 0) return undefined;
  // The exact value may be smaller than the one given, by as much as the bound.
  const digits = moduli.map((size, k) =>
    digitsOf(bounds[k] === 0 ? 0 : bounds[k] / Math.max(0, size - bounds[k]), dtype),
  );
  const [some, none] = [
    digits.filter((count) => count > 0),
    moduli.flatMap((size, k) => (digits[k] > 0 ? [] : [size + bounds[k]])),
  ];
  if (none.length === 0) return `${span(some)} (proved)`;
  // Rounded up, so that what is printed is a bound too.
  const rest = `${counted(none.length, 'value')} of modulus at most ${rough(1.05 * none.reduce((p, q) => Math.max(p, q)))}`;
  return `${some.length > 0 ? `${span(some)}, but ` : ''}none in ${rest} (proved)`;
}

/** A backward stable method errs by a few eps times the largest value. `sensitive` values can err by more. */
export function estimatedDigits(
  moduli: number[],
  dtype: DType,
  { sensitive = false, provable = true } = {},
): string | undefined {
  const finite = moduli.filter(Number.isFinite);
  if (finite.length === 0) return undefined;
  const error = 4 * Math.sqrt(finite.length) * epsOf(dtype) * finite.reduce((p, q) => Math.max(p, q));
  const digits = span(finite.map((size) => digitsOf(error / size, dtype)));
  return `about ${digits}${sensitive ? ' if well conditioned' : ''} (an estimate${provable ? '; --accuracy verified proves them' : ''})`;
}

/** How far each centre can be from an eigenvalue of its own: where discs meet, that is anywhere in their group. */
export function reachOfDiscs(centres: Complex[], radii: Float64Array): number[] {
  const distance = (i: number, j: number): number =>
    Math.hypot(centres[i].re - centres[j].re, centres[i].im - centres[j].im);
  const reach = new Array<number>(centres.length);
  const open = new Set(centres.keys());
  for (const first of open) {
    const group = [first];
    open.delete(first);
    for (const i of group) {
      for (const j of open)
        if (distance(i, j) <= (radii[i] + radii[j]) * (1 + 2 ** -40) && open.delete(j)) group.push(j);
    }
    for (const i of group) reach[i] = group.reduce((most, j) => Math.max(most, distance(i, j) + radii[j]), 0);
  }
  return reach;
}
