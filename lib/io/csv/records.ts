// A record is a line, or several where a quoted cell holds line ends.
import { createRequire } from 'node:module';
import type * as Papa from 'papaparse';
import { CR, type Cursor, LF, QUOTE, SPACE } from '../text/cursor.js';

/** The delimiter that stands for any run of blanks. */
export const BLANKS = ' ';

export interface TextRecord {
  readonly text: string;
  readonly line: number;
}

/** A quote that is not closed within this many bytes is a stray one. */
const LONGEST_CELL = 4096;
const CELL_EDGE = new Set([...',;|\t \r\n'].map((character) => character.charCodeAt(0)));

/** Spreadsheets' error values in any language: #DIV/0!, #N/A, #WERT!, #¡VALOR!. */
export const SHEET_ERROR =
  /^#(?:[¡¿]?[\p{Lu}/_0]+[!?]|(?:N\/?[ABDV]|Н\/Д)(?!\p{L})|#{2,}(?=\s*[,;]|\s+[-\d.]+(?:\s|$)))/u;
/** What stands for a formula of a workbook that was saved without its value. */
export const UNCOMPUTED = '#FORMULA!';
const COMMENT = /^\s*(?:[#%!]|\/\/|```|~~~)/;

let papa: typeof Papa | undefined;

/** The CSV library, which a file without quotes never loads. */
export function csvLibrary(): typeof Papa {
  papa ??= createRequire(import.meta.url)('papaparse') as typeof Papa;
  return papa;
}

export const isComment = (text: string): boolean => COMMENT.test(text) && !SHEET_ERROR.test(text.trimStart());

/** The record at the cursor, which moves to the next. */
export function nextRecord(cursor: Cursor): TextRecord {
  const { at: start, line } = cursor;
  let text = cursor.restOfLine();
  if (text.includes('"') && !isComment(text)) {
    for (cursor.at = start; !cursor.atLineEnd(); cursor.at++) {
      if (cursor.peek() === QUOTE && (cursor.at === start || CELL_EDGE.has(cursor.byteAt(cursor.at - 1)))) {
        moveToClosingQuote(cursor);
      }
    }
    if (cursor.line > line) text = cursor.since(start);
  }
  cursor.nextLine();
  return { text, line };
}

function moveToClosingQuote(cursor: Cursor): void {
  const end = Math.min(cursor.text.length, cursor.at + LONGEST_CELL);
  let lines = 0;
  for (let at = cursor.at + 1; at < end; at++) {
    const byte = cursor.text[at];
    const next = cursor.byteAt(at + 1);
    if (byte === LF || (byte === CR && next !== LF)) lines++;
    if (byte !== QUOTE) continue;
    if (next === QUOTE) at++;
    else {
      if (CELL_EDGE.has(next) || next < SPACE) [cursor.at, cursor.line] = [at, cursor.line + lines];
      return;
    }
  }
}

/** A quoted cell, a bracketed one such as (1, 2), a complex number with spaces such as 1 + 2i, or a word. */
const WORD = /"((?:[^"]|""){0,4096})"(?!\S)|\([^()]{1,80}\)(?!\S)|\S+(?: [+-] +[\d.][^\sij]{0,40}(?:im|[ij])(?!\S))?/g;

export function occurrences(text: string, character: string): number {
  let count = 0;
  for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) count++;
  return count;
}

/** The cells of a record, without their quotes and the blanks around them. */
export function splitCells(record: string, delimiter: string): string[] {
  const text = withoutRemark(record);
  if (delimiter === BLANKS) {
    return Array.from(text.matchAll(WORD), ([word, quoted]) => quoted?.replaceAll('""', '"').trim() ?? word);
  }
  const pieces = text.split(delimiter).map((piece) => piece.trim());
  if (!text.includes('"')) return pieces;
  // The library sees a quote only right after a delimiter, so the blanks before one go first.
  let quotes = 0;
  const tight = text.split(delimiter).map((piece, k) => {
    const opens = quotes % 2 === 0 && pieces[k].startsWith('"');
    if (opens || quotes % 2 === 1) quotes += occurrences(piece, '"');
    return opens ? piece.trimStart() : piece;
  });
  const { data, errors } = csvLibrary().parse<string[]>(tight.join(delimiter).trimEnd(), { delimiter, newline: '\n' });
  return errors.length === 0 && data.length === 1 ? data[0].map((cell) => cell.trim()) : pieces;
}

/** Drops the remark of `1 2 3 # remark`. */
export function withoutRemark(text: string): string {
  const hash = text.indexOf('# ');
  if (hash < 0 || text.includes('"') || !/\s/.test(text.charAt(hash - 1))) return text;
  const before = text.slice(0, hash).trimEnd();
  return /^[-+.\d]/.test(before.trimStart()) && /\d$/.test(before) ? before : text;
}

/** How many cells there are up to the last that is not empty. */
export const filledWidth = (cells: readonly string[]): number => cells.findLastIndex((cell) => cell !== '') + 1;
