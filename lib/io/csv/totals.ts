// A spreadsheet's last row often adds up the others, and is then no part of the matrix.

import type { Grid } from '../grid.js';
import type { ParseOptions } from '../options.js';
import { quote } from '../wording.js';

const TOTAL =
  /^(?:(?:grand |sub)?totals?|sums?|summe|gesamt|insgesamt|totale?|totaal|somme|suma|итого|всего|合计|合計|σ|∑):?$/i;

/** A sheet adds the numbers that it holds, and saves those that it shows. */
const DISPLAY_ROUNDING = 1e-3;

/** Whether the last row, which has this label and stands on this line, is to be left out. */
export function isTotalRow(grid: Grid, label: string | undefined, line: number, options: ParseOptions): boolean {
  const { totalRow, onNotice } = options;
  if (totalRow === undefined) {
    if (label === undefined || grid.rows < 3 || !TOTAL.test(label)) return false;
    if (!addsUp(grid)) {
      onNotice?.(`read line ${line}, ${quote(label)}, as data; if it holds totals, pass { totalRow: true }`);
      return false;
    }
    onNotice?.(`skipped line ${line}, which holds the sums of the columns; if it is data, pass { totalRow: false }`);
  } else if (totalRow) onNotice?.(`skipped line ${line}, as a row of totals`);
  return totalRow ?? true;
}

function addsUp(grid: Grid): boolean {
  const [sums, sizes] = [new Float64Array(grid.cols), new Float64Array(grid.cols)];
  for (let i = 0; i < grid.rows - 1; i++) {
    for (let j = 0; j < grid.cols; j++) {
      sums[j] += grid.get(i, j);
      sizes[j] += Math.abs(grid.get(i, j));
    }
  }
  return sums.every((sum, j) => Math.abs(sum - grid.get(grid.rows - 1, j)) <= DISPLAY_ROUNDING * sizes[j]);
}
