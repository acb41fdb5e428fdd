// How matrices and vectors look in `console.log`.
import type { Complex } from '../arrays.js';

export const INSPECT: unique symbol = Symbol.for('nodejs.util.inspect.custom');

const DIGITS = 6;

function formatReal(x: number): string {
  if (Number.isInteger(x) && Math.abs(x) < 1e9) return String(x);
  const rounded = Number(x.toPrecision(DIGITS));
  return Math.abs(rounded) < 1e-4 || Math.abs(rounded) >= 1e6 ? rounded.toExponential() : String(rounded);
}

function formatScalar(z: number | Complex): string {
  if (typeof z === 'number') return formatReal(z);
  return `${formatReal(z.re)}${z.im < 0 ? '-' : '+'}${formatReal(Math.abs(z.im))}i`;
}

/** The indices to show: all, or `edge` at each end around a gap. */
function shown(length: number, edge: number): (number | 'gap')[] {
  const run = (first: number, count: number): number[] => Array.from({ length: count }, (_, k) => first + k);
  return length <= 2 * edge ? run(0, length) : [...run(0, edge), 'gap', ...run(length - edge, edge)];
}

/** A table under `title`, with aligned columns and without the middle of a large matrix. */
export function formatTable(
  title: string,
  rows: number,
  cols: number,
  entry: (i: number, j: number) => number | Complex,
): string {
  if (rows === 0 || cols === 0) return `${title} []`;
  const columns = shown(cols, typeof entry(0, 0) === 'number' ? 4 : 2);
  const cells = shown(rows, 5).map((i) =>
    columns.map((j) => (i === 'gap' ? (j === 'gap' ? '⋱' : '⋮') : j === 'gap' ? '…' : formatScalar(entry(i, j)))),
  );
  const widths = columns.map((_, j) => Math.max(...cells.map((row) => row[j].length)));
  const lines = cells.map((row) => `  ${row.map((cell, j) => cell.padStart(widths[j])).join('  ')}`);
  return `${title} [\n${lines.join('\n')}\n]`;
}
