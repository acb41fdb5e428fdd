// A file has one decimal mark. 1,5 and 1.234,5 show it; 1,234 and 1.234 could go either way.
import { parseError } from '../errors.js';
import type { Reading } from '../reading.js';
import { COMMA, type Cursor, POINT, QUOTE } from '../text/cursor.js';
import { type DecimalMark, isPair, parseDebit, parseNumber } from '../text/numbers.js';
import { quote } from '../wording.js';
import type { Layout } from './layout.js';
import { someCell } from './pieces.js';
import { BLANKS, isComment, nextRecord } from './records.js';

export interface Convention {
  readonly mark: DecimalMark;
  /** The cell that showed it. */
  readonly witness?: { readonly cell: string; readonly line: number };
}

/** Reads on from the first row of data until a cell decides. */
export function findDecimalMark(cursor: Cursor, layout: Layout, { decimal, onWarning }: Reading): Convention {
  if (decimal) return { mark: decimal };
  const { delimiter, places } = layout;
  const telltales = delimiter === ',' ? [QUOTE] : delimiter === ';' ? [POINT, COMMA] : [COMMA];
  if (!telltales.some((byte) => cursor.finds(byte))) return { mark: '.' };

  const marked = delimiter === ',' ? /\.|(?:^|,)\s*"[^",]*,/ : /[.,]/;
  let doubtful: { cell: string; line: number; column: number } | undefined;
  /** A cell such as (1,5): a complex number, or an accountant's −1.5. */
  let bracketed: Convention['witness'];
  let shown: Convention | undefined;
  while (!cursor.done && !shown) {
    const { text, line } = nextRecord(cursor);
    if (!marked.test(text) || isComment(text)) continue;
    someCell(text, delimiter, (cell, k) => {
      if (!(places[k] >= 0) || !/[.,]/.test(cell) || layout.categorical.has(k)) return false;
      const [point, comma] = [parseNumber(cell, '.') !== undefined, parseNumber(cell, ',') !== undefined];
      if (cell.includes(',') && parseDebit(cell, ',') !== undefined && parseDebit(cell, '.') === undefined) {
        if (!bracketed || (isPair(bracketed.cell) && !isPair(cell))) bracketed = { cell, line };
      } else if (point !== comma) shown = { mark: point ? '.' : ',', witness: { cell, line } };
      else if (point && !doubtful?.cell.includes(',') && (!doubtful || cell.includes(','))) {
        doubtful = { cell, line, column: k + 1 };
      }
      return shown !== undefined;
    });
  }
  if (shown) return shown;
  if (bracketed) {
    // Between blanks they are Octave's and Fortran's pairs.
    const mark = delimiter === BLANKS || isPair(bracketed.cell) ? '.' : ',';
    const [reading, other] = mark === '.' ? ['complex', ','] : ['negative', '.'];
    const fact = `read ${quote(bracketed.cell)} on line ${bracketed.line} as a ${reading} number`;
    if (delimiter !== BLANKS) onWarning?.(fact, `; if that is wrong, pass { decimal: '${other}' }`);
    return { mark, witness: bracketed };
  }
  if (!doubtful) return { mark: '.' };

  // Spreadsheets put commas between cells where the decimal mark is a point, and semicolons where it is a comma.
  const { cell, line, column } = doubtful;
  const hasComma = cell.includes(',');
  if (!hasComma && delimiter !== ';') return { mark: '.' };
  if (hasComma && (delimiter === ',' || delimiter === ';')) {
    const [mark, other] = delimiter === ',' ? (['.', ','] as const) : ([',', '.'] as const);
    onWarning?.(
      `read ${quote(cell)} on line ${line} as ${parseNumber(cell, mark)}; if that is wrong, pass { decimal: '${other}' }`,
    );
    return { mark };
  }
  const readings = (['.', ','] as const).map((mark) => `{ decimal: '${mark}' } for ${parseNumber(cell, mark)}`);
  const columns = delimiter === BLANKS ? ", or { delimiter: ',' } for two cells" : '';
  throw parseError(
    `${quote(cell)} is ambiguous: no cell shows whether the ${hasComma ? 'comma' : 'point'} marks decimals or ` +
      `thousands. Pass ${readings.join(' or ')}${columns}`,
    line,
    column,
  );
}
