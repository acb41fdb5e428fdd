// Matrices in brackets that are not JSON: as NumPy prints them, and as MATLAB's users type them.
import type { Complex } from '../../arrays.js';
import { parseError } from '../errors.js';
import { Grid } from '../grid.js';
import { checkElements } from '../limits.js';
import type { Parsed, Reading } from '../reading.js';
import { counted } from '../wording.js';
import { stringOf } from './encoding.js';
import { parseNumber } from './numbers.js';

/** More than anyone pastes. The entries are held on V8's heap. */
export const LONGEST_PASTE = 2 ** 24;
/** NumPy breaks a line only where the next entry would pass its 75th column, padding included. */
const NUMPY_BREAK = 60;

/** What may stand before the bracket: a prompt, `A =`, and `array(` or its kin. */
const OPENING = /^\s*(?:(?:>>>? .*\n|Out ?\[\d+\]:)\s*)?(\w+ *=\s*)?((?:\w+\.)?(?:array|matrix|tensor)\(\s*)?(?=\[)/;
const ENDING = /^(?:,\s*(?:dtype=[\w.']+|shape=\([\d, ]+\)))*\s*\)?;?\s*$/;
/** NumPy pads the real part of a complex number: `1. +2.j`. */
const TOKEN = /[[\],;\n]|[^\s[\],;]+(?: {1,20}[-+] ?[\d.][^\s[\],;ij]{0,40}[ij])?/g;

type Entry = number | Complex;

/** The matrix, if the text is one in brackets and nothing else. */
export function parseBrackets(text: Uint8Array, options: Reading): Parsed | undefined {
  const opening = text.length <= LONGEST_PASTE && OPENING.exec(stringOf(text, 0, Math.min(text.length, 256)));
  if (!opening) return undefined;
  const source = stringOf(text, 0, text.length);
  const end = source.lastIndexOf(']') + 1;
  if (end <= opening[0].length || !ENDING.test(source.slice(end))) return undefined;
  const body = source.slice(opening[0].length + 1, end - 1);
  const tokens = body.match(TOKEN) ?? [];
  const isNested = /^\s*\[/.test(body);
  const isTyped = !isNested && !opening[2] && (body.includes(';') || opening[1] !== undefined || hasShortLine(body));
  const rows = rowsOf(tokens, isNested, isTyped);
  if (!rows || rows.length === 0) return undefined;

  const isVector = !isNested && !isTyped;
  if (isVector && body.trim().includes('\n')) options.onNotice?.('read the lines in the brackets as one vector');
  const ragged = rows.findIndex((row) => row.length !== rows[0].length);
  if (ragged >= 0) {
    const first = counted(rows[0].length, 'entry', 'entries');
    throw parseError(`row 1 has ${first}, but row ${ragged + 1} has ${rows[ragged].length}`);
  }
  const [height, cols] = isVector ? [rows[0].length, 1] : [rows.length, rows[0].length];
  checkElements(height, cols, height * cols, options.maxElements);
  const grid = new Grid(height, cols);
  rows.flat().forEach((entry, k) => {
    grid.setEntry(k % cols, entry);
    if (k % cols === cols - 1) grid.rows++;
  });
  return { matrix: grid.toMatrix() };
}

function hasShortLine(body: string): boolean {
  const [first, second] = body.trim().split('\n', 2);
  if (second === undefined || /,\s*$/.test(first)) return false;
  return /^\S/.test(second) || first.length + second.trimStart().search(/\s|$/) < NUMPY_BREAK;
}

/** In what is `typed`, a semicolon or a line's end closes a row. */
function rowsOf(tokens: readonly string[], nested: boolean, typed: boolean): Entry[][] | undefined {
  const rows: Entry[][] = [];
  let row: Entry[] | undefined = nested ? undefined : [];
  /** Whether commas part the entries. With some and not all, they could be decimal marks. */
  let commas: boolean | undefined;
  let previous = '';
  for (const token of [...tokens, ...(nested ? [] : [';'])]) {
    if (token === '\n' && !typed) continue;
    if (token === '[') {
      if (row) return undefined;
      row = [];
    } else if (token === ']' || token === ';' || token === '\n') {
      if (!row || nested !== (token === ']')) return undefined;
      if (row.length > 0 || nested) rows.push(row);
      row = nested ? undefined : [];
    } else if (token === '...') {
      throw parseError("the display leaves entries out, at '...'. Save the array with numpy.save or numpy.savetxt");
    } else if (token === ',') {
      if (previous === ',' || row?.length === 0) return undefined;
    } else {
      const entry = parseNumber(token.replace(/ +/g, ''));
      if (entry === undefined || !row) return undefined;
      if (row.length > 0) commas ??= previous === ',';
      if (row.length > 0 && commas !== (previous === ',')) return undefined;
      row.push(entry);
    }
    previous = token;
  }
  return nested ? (row ? undefined : rows) : typed || rows.length === 1 ? rows : undefined;
}
