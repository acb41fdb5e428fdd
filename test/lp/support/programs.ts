import { programOf } from '../../../lib/lp/program.js';
import { dualSystem, primalSystem, type System } from '../../../lib/lp/proof/system.js';
import { columnDistances, type Fraction, rowDistances, type TinyProgram } from './oracle.js';

/** A program of up to 3 rows and 4 columns with every kind of row and bound. `entry` draws its numbers. */
export function tinyProgram(random: () => number, entry: () => number): TinyProgram {
  const below = (count: number) => Math.floor(random() * count);
  const vector = (length: number) => Array.from({ length }, () => (random() < 0.15 ? 0 : entry()));
  const [m, n] = [random() < 0.05 ? 0 : 1 + below(3), random() < 0.05 ? 0 : 1 + below(4)];
  const bounds = Array.from({ length: n }, () => {
    const [l, u] = [entry(), entry()].sort((x, y) => x - y);
    return [
      [0, Infinity],
      [0, Infinity],
      [-Infinity, Infinity],
      [l, Infinity],
      [-Infinity, u],
      [l, u],
      [l, l],
    ][below(7)];
  });
  return {
    a: Array.from({ length: m }, () => vector(n)),
    b: vector(m),
    c: vector(n),
    rowTypes: Array.from({ length: m }, () => (['<=', '=', '>='] as const)[below(3)]),
    lower: bounds.map(([l]) => l),
    upper: bounds.map(([, u]) => u),
    maximize: random() < 0.3,
  };
}

/** Ways to draw a program's numbers. */
export const entries = {
  integers: (random: () => number) => () => Math.floor(7 * random()) - 3,
  decimals: (random: () => number) => () => Math.round(2000 * random() - 1000) / 100,
  /** Magnitudes from 10^low to 10^high. */
  decades: (low: number, high: number) => (random: () => number) => () =>
    (random() < 0.5 ? -1 : 1) * 10 ** (low + (high - low) * random()),
};

/** The program's two systems, each with the exact distance of each of its rows. */
export function systemsOf(lp: TinyProgram): [System, Fraction[]][] {
  const program = programOf(lp);
  return [
    [primalSystem(program), rowDistances(lp)],
    [dualSystem(program), columnDistances(lp)],
  ];
}
