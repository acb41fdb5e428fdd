// The banner and the size line of a Matrix Market file (Boisvert, Pozo and Remington, NISTIR 5935).
import { parseError } from '../errors.js';
import type { Cursor } from '../text/cursor.js';
import { quote } from '../wording.js';

const CHOICES = {
  object: ['matrix'],
  format: ['coordinate', 'array'],
  field: ['real', 'integer', 'complex', 'pattern'],
  symmetry: ['general', 'symmetric', 'skew-symmetric', 'hermitian'],
} as const;

/** Other words that writers use. */
const SYNONYMS = new Map([
  ['double', 'real'],
  ['unsigned-integer', 'integer'],
  ['skew', 'skew-symmetric'],
]);

type Choice<K extends keyof typeof CHOICES> = (typeof CHOICES)[K][number];

export interface Header {
  readonly format: Choice<'format'>;
  readonly field: Choice<'field'>;
  readonly symmetry: Choice<'symmetry'>;
  readonly rows: number;
  readonly cols: number;
  /** How many entries follow. */
  readonly count: number;
  /** The line that gives the size. */
  readonly line: number;
}

export const BANNER = /^\s*%{1,2} ?MatrixMarket/i;
const EXAMPLE = "'%%MatrixMarket matrix coordinate real general'";
const PERCENT = 37;

/** Moves past blank lines and comments, and says whether anything follows. */
export function skipToContent(cursor: Cursor): boolean {
  for (; !cursor.done; cursor.nextLine()) {
    cursor.skipBlanks();
    if (!cursor.atLineEnd() && cursor.peek() !== PERCENT) return true;
  }
  return false;
}

export function readHeader(cursor: Cursor): Header {
  let banner = cursor.restOfLine();
  for (; banner.trim() === '' && !cursor.done; banner = cursor.restOfLine()) cursor.nextLine();
  if (!BANNER.test(banner)) {
    throw parseError(`a Matrix Market file starts like ${EXAMPLE}, but this starts ${quote(banner)}`, cursor.line);
  }
  const words = banner.replace(BANNER, '').trim().toLowerCase().split(/\s+/, 4);
  const choose = <K extends keyof typeof CHOICES>(key: K, word = ''): Choice<K> => {
    const choice = CHOICES[key].find((known) => known === (SYNONYMS.get(word) ?? word));
    if (choice) return choice;
    throw parseError(
      `the ${key} must be one of ${CHOICES[key].join(', ')}, but is ${word ? quote(word) : 'missing'}`,
      cursor.line,
    );
  };
  choose('object', words[0]);
  const [format, field, symmetry] = [
    choose('format', words[1]),
    choose('field', words[2]),
    choose('symmetry', words[3]),
  ];
  if (format === 'array' && field === 'pattern') throw parseError('a pattern needs the coordinate format', cursor.line);

  cursor.nextLine();
  if (!skipToContent(cursor)) throw parseError('the file ends before the line that gives the size', cursor.line - 1);
  const { line } = cursor;
  const text = cursor.restOfLine();
  const sizes = text.split('%', 1)[0].trim().split(/\s+/, 4);
  const needed = format === 'array' ? ['rows', 'columns'] : ['rows', 'columns', 'entries'];
  if (sizes.length !== needed.length || !sizes.every((size) => /^\+?\d{1,30}$/.test(size))) {
    throw parseError(`the size must be ${needed.length} integers (${needed.join(', ')}), but is ${quote(text)}`, line);
  }
  const [rows, cols, entries] = sizes.map(Number);
  if (symmetry !== 'general' && rows !== cols) {
    throw parseError(`a ${symmetry} matrix must be square, but the size is ${rows}×${cols}`, line);
  }
  const triangle = (rows * (rows + (symmetry === 'skew-symmetric' ? -1 : 1))) / 2;
  const count = entries ?? (symmetry === 'general' ? rows * cols : Math.abs(triangle));
  cursor.nextLine();
  return { format, field, symmetry, rows, cols, count, line };
}
