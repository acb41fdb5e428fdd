import type { NumericArray } from '../arrays.js';

/** A matrix in either layout: entry (i, j) starts at `data[i * rowStep + j * colStep]`, and is `width` numbers wide. */
export interface MatrixView {
  data: NumericArray;
  rows: number;
  cols: number;
  rowStep: number;
  colStep: number;
  width: number;
}

export function view(
  data: NumericArray,
  width: number,
  rows: number,
  cols: number,
  ld: number,
  row: boolean,
): MatrixView {
  return { data, rows, cols, rowStep: (row ? ld : 1) * width, colStep: (row ? 1 : ld) * width, width };
}
