// Matrices as MATLAB and Octave display them: under a common scale factor, and in blocks of columns if they are wide.
import { parseError } from '../errors.js';
import { Grid } from '../grid.js';
import { checkElements } from '../limits.js';
import type { Parsed, Reading } from '../reading.js';
import { counted, quote } from '../wording.js';
import { LONGEST_PASTE } from './brackets.js';
import { stringOf } from './encoding.js';
import { parseNumber } from './numbers.js';

/** As in `1.0e+03 *`. */
const SCALE_FACTOR = /^[ \t]*1(?:\.0+)?e([-+]\d+) +\*[ \t\r]*$/m;
const BLOCK = /^[ \t]*Columns? (\d+)(?: (?:through|and|to) (\d+))?:?[ \t\r]*$/m;
/** A prompt, `A =`, or `3×3 single matrix`. */
const PREAMBLE = /^\s*(?:>>.*|[\w.()]+ =|\d+[x×]\d+ [\w ]+)?\s*$/;
const ENTRY = /\S+(?: [-+] +\S+i)?/g;

/** The matrix, if the text has a scale factor or blocks. Without them, a display is a table like any other. */
export function parseDisplay(text: Uint8Array, options: Reading): Parsed | undefined {
  const opening = stringOf(text, 0, Math.min(text.length, 512));
  // Flush with the margin, "Column 1" is the name of a column.
  const hasBlocks = /^(?:[ \t]+Column 1|[ \t]*Columns 1 \w+ \d+):?[ \t\r]*$/m.test(opening);
  if (!(hasBlocks || SCALE_FACTOR.test(opening)) || text.length > LONGEST_PASTE) return undefined;
  const { skipRows = 0 } = options;
  const skipped = opening.split('\n', skipRows).findIndex((line) => SCALE_FACTOR.test(line));
  if (skipped >= 0) {
    options.onWarning?.(
      `skipped the scale factor on line ${skipped + 1}`,
      `; without { skipRows: ${skipRows} } it is applied`,
    );
  }
  if (!hasBlocks && skipped >= 0) return undefined;

  const rows: { word: string; line: number }[][] = [];
  let power: number | undefined;
  let [row, done, width] = [0, 0, 0];
  const closeBlock = (line: number): void => {
    if (row !== rows.length)
      throw parseError(`this block has ${counted(row, 'row')}, but the first has ${rows.length}`, line);
    [row, done] = [0, done + width];
  };
  const lines = stringOf(text, 0, text.length).split(/\r\n?|\n/);
  for (const [k, content] of lines.entries()) {
    const line = k + 1;
    if (line <= skipRows && !BLOCK.test(content)) continue;
    const [scale, block] = [SCALE_FACTOR.exec(content), BLOCK.exec(content)];
    if (scale && power === undefined && rows.length === 0) {
      power = Number(scale[1]);
      options.onNotice?.(`multiplied the entries by the scale factor 1e${power} of line ${line}`);
    } else if (block) {
      closeBlock(line - 1);
      if (Number(block[1]) !== done + 1) throw parseError(`column ${done + 1} should come next`, line);
      width = Number(block[2] ?? block[1]) - done;
    } else if (!(rows.length === 0 ? PREAMBLE : /^\s*(?:>>\s*)?$/).test(content)) {
      const words = content.match(ENTRY) ?? [];
      width ||= words.length;
      if (words.length !== width) {
        throw parseError(
          `the row has ${counted(words.length, 'entry', 'entries')}, but needs ${width}: ${quote(content)}`,
          line,
        );
      }
      if (done === 0) rows.push([]);
      for (const word of words) rows[row]?.push({ word, line });
      row++;
    }
  }
  closeBlock(lines.length);
  if (rows.length === 0 || rows[0].length !== done) throw parseError('the display lacks rows of numbers');

  checkElements(rows.length, done, rows.length * done, options.maxElements);
  const grid = new Grid(rows.length, done);
  for (const entries of rows) {
    entries.forEach(({ word, line }, j) => {
      // As an exponent the factor costs no second rounding.
      const scaled = power === undefined ? word : word.replace(/[\d.]+/g, `$&e${power}`);
      const value = parseNumber(scaled.replace(/ +/g, ''));
      if (value === undefined) throw parseError(`${quote(word)} is not a number`, line);
      grid.setEntry(j, value);
    });
    grid.rows++;
  }
  return { matrix: grid.toMatrix() };
}
