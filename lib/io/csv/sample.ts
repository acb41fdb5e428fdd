// The opening records of a file, from which its delimiter and its layout are worked out.
import { parseError } from '../errors.js';
import type { ParseOptions } from '../options.js';
import type { Cursor } from '../text/cursor.js';
import { quote } from '../wording.js';
import { abridge } from './abridge.js';
import { commonWidth, type Row, rowOf } from './cells.js';
import { PIECE } from './pieces.js';
import { BLANKS, isComment, nextRecord, type TextRecord } from './records.js';

export interface Sample {
  readonly delimiter: string;
  /** The records that are neither blank nor comments. */
  readonly rows: readonly Row[];
  /** The last comment above them, which is where `numpy.savetxt` puts a header. */
  readonly comment: Row | undefined;
  /** Whether the rows are all that the file has. */
  readonly complete: boolean;
  /** Where the records that follow start. */
  readonly rest: Cursor;
  /** If the rows hold only some of a wide table's columns, the places of those. */
  readonly columns: readonly number[] | undefined;
}

const MAX_RECORDS = 200;
/** Of a wide file, a few records are enough. */
const MIN_RECORDS = 6;
const MAX_CHARACTERS = 2 ** 16;

/** In the order that breaks a tie: a comma may also be a decimal mark. Blanks come last, as labels hold them. */
const DELIMITERS = ['\t', ';', '|', ','];

/** What a wrong delimiter leaves of a row's start, and no label looks like. */
const SEVERAL_CELLS = /[\t;]|\s[-−#\d]\S{0,40}\s+[-−]?[\d.]{1,40}$/;

/** Excel's way to name the delimiter. */
const SEPARATOR_LINE = /^"?sep=([\t !#-',/:-@^-`|~])"?[,;\t]*$/i;

export function takeSample(cursor: Cursor, options: ParseOptions): Sample {
  const records: (TextRecord & { gapBelow: boolean })[] = [];
  let { delimiter } = options;
  let comment: TextRecord | undefined;
  let characters = 0;
  while (!cursor.done && records.length < (characters > MAX_CHARACTERS ? MIN_RECORDS : MAX_RECORDS)) {
    const record = nextRecord(cursor);
    const declared = record.line === 1 ? SEPARATOR_LINE.exec(record.text)?.[1] : undefined;
    // A header that is known to be there may start like a comment.
    const isHeader = options.header && records.length === 0 && /^\s*[#%]\s*[,;\t]/.test(record.text);
    if (declared !== undefined) delimiter ??= declared;
    else if (isComment(record.text) && !isHeader) {
      checkOctaveType(record);
      if (records.length === 0) comment = record;
    } else if (/[^\s,;|]/.test(record.text)) {
      records.push({ ...record, gapBelow: false });
      characters += record.text.length;
    } else if (records.length > 0) records[records.length - 1].gapBelow = true;
  }

  const split = (chosen: string): Sample => {
    const texts = records.map(({ text }) => text);
    const { cells, columns } = abridge(comment ? [withoutHash(comment.text), ...texts] : texts, chosen);
    const names = comment && rowOf(comment, cells.shift() as string[]);
    const rows = records.map((record, k) => ({ ...rowOf(record, cells[k]), ...record }));
    return { delimiter: chosen, rows, comment: names, complete: cursor.done, rest: cursor, columns };
  };
  const splits = (delimiter === undefined ? candidates(records, options) : [delimiter]).map(split);
  const scores = splits.map((sample) => score(sample.rows, sample.delimiter, options));
  let best = splits[scores.indexOf(Math.max(...scores))];
  // In a single column a blank is part of a name, and a comma calls for a decision.
  if (delimiter === undefined && best.delimiter === BLANKS && commonWidth(best.rows) === 1) {
    best = split(options.decimal === ',' ? ';' : ',');
  }
  return { ...best, rows: best.rows.filter(({ width, text }) => width > 0 || text.trim() === '""') };
}

export const withoutHash = (comment: string): string => comment.replace(/^\s*[#%]+ */, '');

function candidates(records: readonly TextRecord[], { decimal }: ParseOptions): string[] {
  const occurs = (character: string): boolean => records.some(({ text }) => text.includes(character));
  const commaIsTaken = decimal === ',' && !records.some(({ text }) => /",|,"/.test(text));
  const marks = DELIMITERS.filter((d) => occurs(d) && !(d === ',' && commaIsTaken));
  // Blanks also stand for no delimiter at all, which a long record cannot do without.
  const needsMark =
    marks.length > 0 && records.some(({ text }) => text.length > PIECE) && !occurs(' ') && !occurs('\t');
  return needsMark ? marks : [...marks, BLANKS];
}

/** One point for each row that `delimiter` turns into numbers after at most a label, and less for partial success. */
function score(rows: readonly Row[], delimiter: string, { decimal }: ParseOptions): number {
  const width = commonWidth(rows);
  if (delimiter !== BLANKS && rows.every(({ cells, count }) => cells.length === 1 || count.number === 0)) return -1;
  const digits = (text: string): number => text.replace(/\D/g, '').length;
  let total = 0;
  for (const { cells, kinds, count, lead, text, width: own } of rows) {
    if (own !== width || count.number === 0) continue;
    // "1,5" alone is two cells unless the caller says otherwise, and "5 200" is no number between commas.
    if (delimiter === BLANKS && width === 1 && decimal !== ',' && text.includes(',')) continue;
    const isNumber = (cell: string, k: number): boolean =>
      kinds[k] === 'number' && !(delimiter === ',' && /\d \d/.test(cell));
    const numbers = cells.filter(isNumber);
    const label = lead === 'text' && (isQuoted(text, delimiter) || !SEVERAL_CELLS.test(cells[0])) ? 1 : 0;
    const others = cells.length - count.empty - numbers.length;
    total +=
      others === label
        ? 1
        : (0.9 * digits(numbers.join(''))) / Math.max(1, digits(text.length > PIECE ? cells.join('') : text));
  }
  return total;
}

/** Whether the first cell is all in quotes, so that it may hold other delimiters. */
function isQuoted(text: string, delimiter: string): boolean {
  const next = /^[\s,;|]*"(?:[^"]|""){0,4096}" *([^" ])/.exec(text)?.[1];
  return next !== undefined && (next === delimiter || (delimiter === BLANKS && !',;|'.includes(next)));
}

/** Octave's `save` writes other kinds of variable as rows of numbers too, which mean something else. */
function checkOctaveType({ text, line }: TextRecord): void {
  if (/^# (?:type: (?:.*(?:diagonal|sparse|permutation|range).*|cell|(?:scalar )?struct)$|ndims: [3-9])/.test(text)) {
    throw parseError(`Octave's ${quote(text)} is not a plain matrix. Save full(A), with save -ascii -double`, line);
  }
}
