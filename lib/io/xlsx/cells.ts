// The cells of a worksheet. A number is taken as it is stored, whatever its format shows of it.
import type { Zip } from '../archive/zip.js';
import { UNCOMPUTED } from '../csv/records.js';
import { parseError } from '../errors.js';
import type { Reading } from '../reading.js';
import { Sheet } from '../sheet.js';
import { parseNumber } from '../text/numbers.js';
import { quote } from '../wording.js';
import { isTrue, RichText, type Workbook } from './workbook.js';
import { type Attributes, walk } from './xml.js';

/** The size of a sheet in Excel. */
const [MAX_ROWS, MAX_COLUMNS] = [2 ** 20, 2 ** 14];
const DAY = 86_400_000;
const NUMBER = /^[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?$/i;
/** Excel writes 17 digits. */
const LONGEST_NUMBER = 1100;

export interface Worksheet {
  readonly sheet: Sheet;
  /** How many of its cells are numbers. */
  readonly numbers: number;
  /** The first row or column with numbers that the spreadsheet does not show. */
  readonly hidden: string | undefined;
}

export function readCells(zip: Zip, part: string, book: Workbook, options: Reading): Worksheet {
  const sheet = new Sheet(zip.allowance, options);
  const runs = new RichText();
  const hiddenColumns = new Uint8Array(MAX_COLUMNS + 1);
  let [line, column, numbers, filled] = [0, 0, 0, 0];
  let hidden: string | undefined;
  let [rowIsHidden, hasFormula] = [false, false];
  let cells: string[] = [];
  let cell: Attributes = {};
  let value: string | undefined;
  let lastWord: string | undefined;

  function spell(): string {
    const text = textOf(cell, value, hasFormula, book);
    if (text === null) throw parseError(`the sheet is damaged: the cell holds ${quote(value ?? '')}`, line, column);
    if (text === '') return '';
    lastWord = text;
    if (text !== undefined && parseNumber(text.trim(), options.decimal) === undefined) return sheet.word(text);
    numbers++;
    if (rowIsHidden || hiddenColumns[column]) hidden ??= rowIsHidden ? `row ${line}` : `column ${column}`;
    return text === undefined ? sheet.number(value as string) : sheet.word(text);
  }

  walk(zip, part, {
    open(name, attributes) {
      if (name === 'c') {
        cell = attributes();
        column = following(cell.r === undefined ? undefined : columnOf(cell.r), column, MAX_COLUMNS);
        value = undefined;
        hasFormula = false;
      } else if (name === 'row') {
        const row = attributes();
        line = following(row.r === undefined ? undefined : Number(row.r), line, MAX_ROWS);
        rowIsHidden = isTrue(row.hidden);
        [cells, column, filled] = [[], 0, 0];
      } else if (name === 'f') hasFormula = true;
      else if (name === 'col' && isTrue(attributes().hidden)) {
        hiddenColumns.fill(1, Number(attributes().min), Number(attributes().max) + 1);
      } else runs.open(name);
    },
    close(name, text) {
      if (name === 'v') value = cell.t === 'str' ? text : text.trim();
      else if (name === 'is') value = runs.take();
      else if (name === 'c') {
        const spelled = spell();
        if (spelled === '') return;
        cells[column - 1] = spelled;
        filled++;
      } else if (name === 'row' && filled > 0) {
        sheet.add(line, cells.length === 1 && lastWord !== undefined ? [sheet.word(lastWord, true)] : cells);
        filled = 0;
      } else runs.close(name, text);
    },
  });
  return { sheet, numbers, hidden };
}

/** The number of a row or a column, which may be left out if it is the next. */
function following(given: number | undefined, previous: number, most: number): number {
  const place = given ?? previous + 1;
  if (Number.isInteger(place) && place > previous && place <= most) return place;
  throw parseError('the sheet is damaged: its cells are out of order, or beyond its edge');
}

/** The column of a reference such as AB12, counted from 1. */
function columnOf(reference: string): number {
  let column = 0;
  for (let k = 0; reference.charCodeAt(k) > 64; k++) column = 26 * column + (reference.charCodeAt(k) & 31);
  return column;
}

/** The text of a cell: undefined if it is a number, and null if it is damaged. */
function textOf(
  cell: Attributes,
  value: string | undefined,
  hasFormula: boolean,
  book: Workbook,
): string | undefined | null {
  const { t: type = 'n', s: style = 0 } = cell;
  if (value === undefined || value === '') return hasFormula && !(type === 'str' && value === '') ? UNCOMPUTED : '';
  if (type === 's') return book.strings[Number(value)]?.trim() ?? null;
  if (type === 'b') return isTrue(value) ? 'TRUE' : 'FALSE';
  if (type !== 'n') return value.trim();
  if (value.length > LONGEST_NUMBER || !NUMBER.test(value)) return /^(?:nan|-?inf)$/i.test(value) ? value : null;
  return book.isDate[Number(style)] ? dateOf(Number(value), book.epoch) : undefined;
}

/** A date is a label, as it is in CSV. */
function dateOf(days: number, epoch: number): string | undefined {
  const date = new Date(epoch + 1000 * Math.round((days * DAY) / 1000));
  if (!(date.getUTCFullYear() <= 9999 && days >= 0)) return undefined;
  const [day, time] = date.toISOString().slice(0, 19).split('T');
  return days < 1 ? time : Number.isInteger(days) ? day : `${day} ${time}`;
}
