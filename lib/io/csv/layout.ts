// Which cells of a file are the matrix.
import { parseError } from '../errors.js';
import type { ParseOptions } from '../options.js';
import { counted, quote } from '../wording.js';
import type { Row } from './cells.js';
import { counts, findHeading } from './heading.js';
import { unescapeLabel } from './labels.js';
import type { Sample } from './sample.js';

export interface Layout {
  readonly delimiter: string;
  /** The line of the first row of data. */
  readonly firstLine: number;
  /** The line from which rows are read. It is higher up where a label could look like a comment. */
  readonly startLine: number;
  readonly headerLine: number | undefined;
  /** For each cell of a row, its column in the matrix, or SKIPPED, or EMPTY if it has to be. */
  readonly places: Int32Array;
  readonly cols: number;
  /** The cell that holds a row's label, or −1. */
  readonly label: number;
  /** The name above each cell of a row. */
  readonly names: readonly string[] | undefined;
}

const SKIPPED = -1;
export const EMPTY = -2;

/** What pandas and R call an index that has been through a file before. */
const INDEX_NAME = /^(?:Unnamed: 0|\.\.\.1)?$/;

export function findLayout(sample: Sample, options: ParseOptions): Layout {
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
  const width = Math.max(heading.width, header?.width ?? 0, 1);
  const names = header && Array.from({ length: width }, (_, k) => header.cells[short ? k - 1 : k] ?? '');

  // A table need not start in the first column of its sheet.
  let margin = 0;
  while (margin < width - 1 && !names?.[margin] && data.every(({ cells }) => cells[margin] === '')) margin++;
  if (data.length === 1 && !names) margin = 0;
  const unnamed = names !== undefined && width > margin + 1 && INDEX_NAME.test(names[margin]);
  const label = (options.rowLabels ?? (heading.labelled || unnamed)) ? margin : -1;
  if (options.header === undefined && header === undefined) checkFirstRow(sample, data, label, options);

  const notify = options.onNotice;
  for (const row of rows.slice(0, heading.first)) {
    if (row !== header) notify?.(`skipped line ${row.line}, above the numbers: ${quote(row.text)}`);
  }
  if (header) notify?.(`took line ${header.line} as the header: ${quote(header.text)}`);
  if (label >= 0 && !options.columns) notify?.(`took column ${label + 1} as row labels`);

  const places = new Int32Array(width).fill(SKIPPED).fill(EMPTY, 0, margin);
  const chosen = options.columns?.map((key) => findColumn(key, names?.map(unescapeLabel), width)) ?? [];
  for (let k = Math.max(margin, label + 1); k < width && !options.columns; k++) {
    if (names?.[k] && holdsWords(data, k)) notify?.(`skipped column ${k + 1}, ${quote(names[k])}, which holds words`);
    else if (names?.[k] && INDEX_NAME.test(names[k])) notify?.(`skipped column ${k + 1}, an old index`);
    else chosen.push(k);
  }
  if (chosen.length === 0) throw parseError('no column holds numbers', data[0].line);
  chosen.forEach((k, column) => {
    if (places[k] >= 0) throw parseError(`column ${k + 1} is asked for twice`);
    places[k] = column;
  });
  return {
    delimiter,
    firstLine: data[0].line,
    startLine: label >= 0 && heading.first > 0 ? rows[heading.first - 1].line + 1 : data[0].line,
    headerLine: header?.line,
    places,
    cols: chosen.length,
    label: places[label] >= 0 ? -1 : label,
    names,
  };
}

function holdsWords(data: readonly Row[], k: number): boolean {
  const kinds = data.map((row) => row.kinds[k]);
  return !kinds.includes('number') && kinds.filter((kind) => kind === 'text').length >= 2;
}

/** The place of a column that is given by its place, or by its name: exactly, or else in another letter case. */
export function findColumn(key: string | number, names: readonly string[] | undefined, width: number): number {
  if (typeof key === 'number') {
    if (key < width) return key;
    throw parseError(`column ${key + 1} is asked for, but a row has ${counted(width, 'cell')}`);
  }
  if (!names) throw parseError(`the column ${quote(key)} is asked for, but there is no header to name the columns`);
  const fold = (name: string): string => name.trim().normalize().toLowerCase();
  const matches = names.includes(key) ? (name: string) => name === key : (name: string) => fold(name) === fold(key);
  const at = names.findIndex(matches);
  if (at >= 0 && at === names.findLastIndex(matches)) return at;
  const known = names.filter(Boolean).slice(0, 20).map(quote).join(', ') + (names.length > 20 ? ', …' : '');
  throw parseError(`${at < 0 ? 'no column' : 'more than one column'} is named ${quote(key)}; the names are ${known}`);
}

/** Numbers can be names: pandas' 0, 1, 2 without an index, or years. */
function checkFirstRow({ complete }: Sample, data: readonly Row[], label: number, { onNotice }: ParseOptions): void {
  const [top, ...rest] = data.map(({ cells, width }) => cells.slice(label + 1, width));
  const from = Number(top[0]);
  if (top.length < 2 || rest.length === 0 || !counts(top, from)) return;
  const years = from >= 1800 && from <= 2100 && !rest.some((cells) => /^\d{4}$/.test(cells[0]));
  const numbered = from === 0 && rest.every((cells) => cells.every((cell) => /[.,e]/i.test(cell)));
  const square = complete && data.length === top.length;
  if (square || !(years || numbered || (from === 0 && complete && rest.length === top.length))) return;
  const doubt = `${quote(data[0].text)} may be the names of the columns`;
  if (years || (numbered && top.length > 2)) {
    throw parseError(`${doubt}. Pass { header: true } if so, and { header: false } if it is data`, data[0].line);
  }
  onNotice?.(`read line ${data[0].line} as data, though ${doubt}; if so, pass { header: true }`);
}
