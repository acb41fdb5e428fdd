import { basename } from 'node:path';
import { counted } from '../../io/wording.js';
import { axisFor, extent, indexAxis } from './axis.js';
import { drawFigure, type Point } from './figure.js';

interface Context {
  name: string;
  rank: number;
  /** Values up to this do not count towards the rank. */
  threshold: number;
}

export function plotSingularValues(s: ArrayLike<number>, { name, rank, threshold }: Context): string {
  const all = Array.from(s, (value, k): Point => [k + 1, value]).filter(([, value]) => value < Infinity);
  const positive = all.map(([, value]) => value).filter((value) => value > 0);
  const zeros = all.length - positive.length;
  const level =
    rank < s.length && threshold > 0 && threshold < Infinity ? { value: threshold, text: 'rounding level' } : undefined;
  const edge = zeros > 0 && level ? `; ${zeros} exactly zero, drawn on the lower edge` : '';
  return drawFigure({
    title: `Singular values of ${basename(name)}`,
    subtitle: `${counted(s.length, 'value')}, numerical rank ${rank}${edge}`,
    x: indexAxis(s.length),
    y: axisFor('singular value', extent(level ? [...positive, threshold] : positive)),
    points: all.slice(0, rank),
    rings: all.slice(rank),
    level,
  });
}
