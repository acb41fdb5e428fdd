// Delimited text as people and their programs save it.
import { parseError } from '../errors.js';
import type { Parsed, Reading } from '../reading.js';
import { Cursor } from '../text/cursor.js';
import { quote } from '../wording.js';
import { findDecimalMark } from './decimal-mark.js';
import { withoutFooter } from './footer.js';
import { unescapeLabel } from './labels.js';
import { findLayout, type Layout } from './layout.js';
import { isComment, nextRecord } from './records.js';
import { readRows } from './rows.js';
import { type Sample, takeSample } from './sample.js';
import { Skipped } from './skipped.js';

export function parseCsv(text: Uint8Array, options: Reading): Parsed {
  const cursor = new Cursor(withoutFooter(text, options.skipFooter ?? 0));
  while (cursor.line <= (options.skipRows ?? 0) && !cursor.done) cursor.nextLine();
  const sample = takeSample(cursor.copy(), options);
  const layout = findLayout(sample, options);
  checkCommas(sample, layout, options);

  const skipped = new Skipped();
  while (cursor.line < layout.startLine) {
    const record = nextRecord(cursor);
    if (isComment(record.text) && record.line !== layout.headerLine) skipped.comment(record);
  }
  const convention = findDecimalMark(cursor.copy(), layout, options);
  const { matrix, rowNames, ...more } = readRows(cursor, layout, convention, skipped, options);
  skipped.tell(options, matrix.rows, layout.places.length === 1);

  const { names, places } = layout;
  const columnNames = names && new Array<string>(layout.cols);
  names?.forEach((name, k) => {
    if (columnNames && places[k] >= 0) columnNames[places[k]] = unescapeLabel(name);
  });
  return {
    ...more,
    places,
    matrix,
    columnNames,
    rowNames: rowNames?.map(unescapeLabel),
    decimal: convention.witness ? convention.mark : options.decimal,
  };
}

/** Two columns of integers are also how a spreadsheet saves one column with decimal commas. */
function checkCommas({ rows, complete }: Sample, layout: Layout, options: Reading): void {
  if (options.delimiter || options.decimal || layout.delimiter !== ',' || layout.names) return;
  const first = rows.findIndex(({ line }) => line >= layout.firstLine);
  const data = rows.slice(first);
  if (!data.every(({ text }) => /^\s*[-−]?\d+,\d+(?:e[-+]?\d+)?\s*$/i.test(text))) return;

  const above = rows[first - 1];
  const oneName = above && !above.gapBelow && !/[\s,]/.test(above.text.trim());
  const witness = data.find(({ text }) => /,0\d|^\s*[-−]0,|E[-+]\d\d/.test(text)) ?? (oneName ? data[0] : undefined);
  if (witness) {
    throw parseError(
      `${quote(witness.text)} is ambiguous. Pass { decimal: ',' } if it is one number, or { delimiter: ',' } if two`,
      witness.line,
    );
  }
  // Nothing ends a row with a zero after the decimal comma, short of a fixed format; and a square is a matrix.
  if (!(complete && data.length === 2) && !data.some(({ text }) => /,0\s*$/.test(text))) {
    options.onWarning?.(
      `read ${quote(data[0].text)} as two columns; if it is one number, pass { decimal: ',' }`,
      ", and if two, { delimiter: ',' }",
    );
  }
}
