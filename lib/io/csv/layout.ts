// Which cells of a file are the matrix.
import { parseError } from '../errors.js';
import type { Reading } from '../reading.js';
import { quote } from '../wording.js';
import type { Row } from './cells.js';
import { type Columns, chooseColumns, INDEX_NAME } from './columns.js';
import { isFactor } from './complaints.js';
import { counts, findHeading } from './heading.js';
import { MAX_LABELS } from './labels.js';
import { someCell } from './pieces.js';
import { type Sample, withoutHash } from './sample.js';
import { areUnits } from './units.js';

export interface Layout extends Columns {
  readonly delimiter: string;
  /** The line of the first row of data. */
  readonly firstLine: number;
  /** The line from which rows are read. It is higher up where a label could look like a comment. */
  readonly startLine: number;
  readonly headerLine: number | undefined;
  /** The cell that holds a row's label, or −1. */
  readonly label: number;
  /** The name above each cell of a row. */
  readonly names: readonly string[] | undefined;
}

export function findLayout(sample: Sample, options: Reading): Layout {
  const { rows, delimiter } = sample;
  if (rows.length === 0) throw parseError('there are no numbers in it');
  const heading = findHeading(sample, options);
  const data = rows.slice(heading.first);
  if (data.length === 0) {
    throw parseError(
      `there is no row of numbers; the last line is ${quote(rows[rows.length - 1].text)}`,
      rows[rows.length - 1].line,
    );
  }
  const header = heading.names;
  const short = header?.cells.length === heading.width - 1 && options.rowLabels !== false;
  const sampled = Math.max(heading.width, header?.width ?? 0, 1);
  const width = (sample.columns?.[sampled - 1] ?? sampled - 1) + 1;
  const names = header && width <= MAX_LABELS ? namesIn(header, sample, width, short) : undefined;

  // A table need not start in the first column of its sheet.
  let margin = 0;
  while (margin < sampled - 1 && !names?.[margin] && data.every(({ cells }) => cells[margin] === '')) margin++;
  if (data.length === 1 && !names) margin = 0;
  const unnamed = header !== undefined && width > margin + 1 && (short || INDEX_NAME.test(header.cells[margin] ?? ''));
  const label = (options.rowLabels ?? (heading.labelled || unnamed)) ? margin : -1;
  if (options.header === undefined && header === undefined)
    checkFirstRow(sample, data, Math.max(margin, label + 1), options);

  for (const row of rows.slice(0, heading.first)) {
    const fact = `skipped line ${row.line}, above the numbers: ${quote(row.text)}`;
    if (isFactor(row.text)) options.onWarning?.(fact, '; the numbers are not multiplied by this scale factor');
    else if (header && row.line > header.line && !areUnits(row.cells.slice(label + 1))) {
      options.onWarning?.(fact, '; if it is data, pass { header: true }');
    } else if (row !== header) options.onNotice?.(fact);
  }
  if (header) options.onNotice?.(`took line ${header.line} as the header: ${quote(header.text)}`);
  const columns = chooseColumns({ sample, data, names, width, margin, label }, options);
  return {
    ...columns,
    delimiter,
    firstLine: data[0].line,
    startLine: label >= 0 && heading.first > 0 ? rows[heading.first - 1].line + 1 : data[0].line,
    headerLine: header?.line,
    label: columns.places[label] >= 0 ? -1 : label,
    names,
  };
}

/** A `short` header has no name for the labels. */
function namesIn(header: Row, { columns, comment, delimiter }: Sample, width: number, short: boolean): string[] {
  const names = new Array<string>(width).fill('');
  const enter = (name: string, k: number): void => {
    if (k + Number(short) < width) names[k + Number(short)] = name;
  };
  if (columns) someCell(header === comment ? withoutHash(header.text) : header.text, delimiter, enter);
  else header.cells.forEach(enter);
  return names;
}

/** Numbers can be names: pandas' 0, 1, 2 without an index, or years. */
function checkFirstRow({ complete }: Sample, data: readonly Row[], start: number, { onWarning }: Reading): void {
  const [top, ...rest] = data.map(({ cells, width }) => cells.slice(start, width));
  const from = Number(top[0]);
  if (rest.length === 0 || top.length === 0 || !counts(top, from)) return;
  const years = top.length > 1 && from >= 1800 && from <= 2100 && !rest.some((cells) => /^\d{4}$/.test(cells[0]));
  const numbered = from === 0 && rest.every((cells) => cells.every((cell) => /[.,e]/i.test(cell)));
  const square = complete && data.length === top.length;
  // A lone 0 is a common first entry, so it takes a sign of pandas: the other integers are spelled as 6.0.
  const mayBeNames = top.length > 1 ? from === 0 : numbered && rest.some(([cell]) => /\.0$/.test(cell));
  if (square || !(years || mayBeNames)) return;
  const doubt = `${quote(data[0].text)} may be the ${top.length > 1 ? 'names of the columns' : 'name of the column'}`;
  if (years || (numbered && top.length > 2)) {
    throw parseError(`${doubt}. Pass { header: true } if so, and { header: false } if it is data`, data[0].line);
  }
  onWarning?.(
    `read line ${data[0].line} as data, though ${doubt}; if so, pass { header: true }`,
    ', and if not, { header: false }',
  );
}
