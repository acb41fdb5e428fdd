// Matrices that are put together from others.
import type { DType } from '../arrays.js';
import { describe } from '../error.js';
import { type Dense, dense } from './dense.js';
import { type Promote, promote } from './dtype.js';
import { matrixOrBandOf } from './input.js';
import { invalid } from './options.js';
import type { DTypeOf } from './types.js';
import { blockOf, copyWindow, type Window, windowOf } from './window.js';

/** The type to which a list of matrices is promoted. */
export type JointDType<T extends readonly unknown[]> = T extends readonly []
  ? 'float64'
  : T extends readonly [infer Only]
    ? DTypeOf<Only>
    : T extends readonly [infer First, ...infer Rest]
      ? Promote<DTypeOf<First>, JointDType<Rest>>
      : T extends readonly [...infer Most, infer Last]
        ? Promote<JointDType<Most>, DTypeOf<Last>>
        : Promote<DTypeOf<T[number]>, DTypeOf<T[number]>>;

/** The same for a list of such lists. */
export type BlockDType<T extends readonly (readonly unknown[])[]> = JointDType<{
  [K in keyof T]: { readonly dtype: JointDType<T[K]> };
}>;

function windowsOf(list: unknown, name: string): Window[] {
  if (!Array.isArray(list)) throw invalid(name, `must be an array of matrices, but got ${describe(list)}`);
  return Array.from(list, (block, k) => windowOf(matrixOrBandOf(block, `${name}[${k}]`)));
}

const total = (counts: number[]): number => counts.reduce((sum, count) => sum + count, 0);

function zerosFor(blocks: Window[], rows: number, cols: number): Dense {
  return dense(blocks.length === 0 ? 'float64' : blocks.map(({ dtype }): DType => dtype).reduce(promote), rows, cols);
}

function place(block: Window, whole: Dense, top: number, left: number): void {
  copyWindow(block, blockOf(windowOf(whole), top, left, block.rows, block.cols));
}

export function fromBlocks(blocks: unknown): Dense {
  if (!Array.isArray(blocks)) throw invalid('blocks', `must be like [[A, B], [C, D]], but got ${describe(blocks)}`);
  const grid = Array.from(blocks, (row, i) => windowsOf(row, `blocks[${i}]`));
  const heights = grid.map((row) => row[0]?.rows ?? 0);
  const widths = grid.map((row) => total(row.map(({ cols }) => cols)));
  grid.forEach((row, i) => {
    const j = row.findIndex(({ rows }) => rows !== heights[i]);
    if (j >= 0) {
      const shape = `${row[j].rows}×${row[j].cols}`;
      throw invalid(`blocks[${i}][${j}]`, `must have ${heights[i]} rows, as blocks[${i}][0] has, but is ${shape}`);
    }
    if (widths[i] !== widths[0]) {
      throw invalid(`blocks[${i}]`, `must have ${widths[0]} columns in all, as blocks[0] has, but has ${widths[i]}`);
    }
  });
  const whole = zerosFor(grid.flat(), total(heights), widths[0] ?? 0);
  for (let i = 0, top = 0; i < grid.length; top += heights[i++]) {
    for (let j = 0, left = 0; j < grid[i].length; left += grid[i][j++].cols) place(grid[i][j], whole, top, left);
  }
  return whole;
}

export function fromDiagonalBlocks(blocks: unknown): Dense {
  const list = windowsOf(blocks, 'blocks');
  const whole = zerosFor(list, total(list.map(({ rows }) => rows)), total(list.map(({ cols }) => cols)));
  let [top, left] = [0, 0];
  for (const block of list) {
    place(block, whole, top, left);
    top += block.rows;
    left += block.cols;
  }
  return whole;
}
