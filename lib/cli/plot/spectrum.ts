import { basename } from 'node:path';
import type { Complex } from '../../arrays.js';
import { counted } from '../../io/wording.js';
import { axisFor, extent, indexAxis, linearAxis, padded } from './axis.js';
import { ASPECT, drawFigure, type Point } from './figure.js';

/** Up to this much stretching is undone, so that a circle looks like one. */
const MAX_STRETCH = 4;

/** The complex plane; or, since points on a line would hide each other, real eigenvalues in ascending order. */
export function plotSpectrum(values: readonly Complex[], name: string): string {
  const finite = values.filter(({ re, im }) => Number.isFinite(re) && Number.isFinite(im));
  const title = `Eigenvalues of ${basename(name)}`;
  const hidden = finite.length < values.length ? `; ${values.length - finite.length} not finite and not drawn` : '';
  const reals = finite.map(({ re }) => re);
  if (finite.every(({ im }) => im === 0)) {
    return drawFigure({
      title,
      subtitle: `${counted(values.length, 'value')}, real, in ascending order${hidden}`,
      x: indexAxis(finite.length),
      y: axisFor('eigenvalue', extent(reals)),
      points: reals.sort((a, b) => a - b).map((value, k): Point => [k + 1, value]),
    });
  }

  // Parts at rounding level, as of a skew-symmetric matrix, are not magnified into a pattern.
  const [, radius] = extent(finite.map(({ re, im }) => Math.max(Math.abs(re), Math.abs(im))));
  let [x, y] = [extent(reals), extent(finite.map(({ im }) => im))].map((range) =>
    padded(atLeast(1e-6 * radius, range)),
  );
  const stretch = (x[1] - x[0]) / (y[1] - y[0]) / ASPECT;
  const equal = stretch < MAX_STRETCH && stretch > 1 / MAX_STRETCH;
  if (equal) [x, y] = [atLeast((y[1] - y[0]) * ASPECT, x), atLeast((x[1] - x[0]) / ASPECT, y)];
  return drawFigure({
    title,
    subtitle: `${counted(values.length, 'value')} in the complex plane${equal ? '' : '; the axes differ in scale'}${hidden}`,
    x: linearAxis('real part', x),
    y: linearAxis('imaginary part', y),
    points: finite.map(({ re, im }): Point => [re, im]),
  });
}

function atLeast(width: number, [low, high]: [number, number]): [number, number] {
  const growth = Math.max(0, width - (high - low)) / 2;
  return [low - growth, high + growth];
}
