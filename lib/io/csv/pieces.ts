// A long record is split piece by piece, so that the strings of its cells are never all on V8's heap at once.
import { BLANKS, occurrences, splitCells, withoutRemark } from './records.js';

/** A record of more characters than this is long. */
export const PIECE = 2 ** 16;
/** Longer than any number, and than any cell between quotes. */
export const OVERLONG_CELL = 2 ** 13;

/** The blanks between two cells, and not those in `1 + 2i` or `(1, 2)`. */
const BETWEEN_WORDS = /(?<=[^\s+\-,(])[ \t](?![ \t]{0,8}[-+] )/g;

function nextCut(text: string, delimiter: string, from: number): number {
  BETWEEN_WORDS.lastIndex = from;
  const at = delimiter === BLANKS ? (BETWEEN_WORDS.exec(text)?.index ?? -1) : text.indexOf(delimiter, from);
  return at < 0 ? text.length : at;
}

/** The stretches of a record, each of whole cells. */
export function* piecesOf(record: string, delimiter: string): Generator<string> {
  const text = record.length > PIECE ? withoutRemark(record) : record;
  for (let start = 0, end = 0; start <= text.length; start = end + 1) {
    const limit = start + PIECE + OVERLONG_CELL;
    end = nextCut(text, delimiter, start + PIECE);
    let quotes = end < text.length || end > limit ? occurrences(text.slice(start, Math.min(end, limit)), '"') : 0;
    while (quotes % 2 === 1 && end < Math.min(limit, text.length)) {
      const next = nextCut(text, delimiter, end + 1);
      quotes += occurrences(text.slice(end, next), '"');
      end = next;
    }
    // The CSV library makes an object of each stray quote, and the cell that is cut short is no number anyway.
    const isOverlong = end > limit + OVERLONG_CELL && text.slice(limit, end).includes('"');
    yield isOverlong ? `${text.slice(start, limit + OVERLONG_CELL)}…` : text.slice(start, end);
  }
}

/** Calls `visit` with each cell and its place until it returns true, and says whether it did. */
export function someCell(record: string, delimiter: string, visit: (cell: string, k: number) => unknown): boolean {
  let k = 0;
  for (const piece of record.length > PIECE ? piecesOf(record, delimiter) : [record]) {
    for (const cell of splitCells(piece, delimiter)) if (visit(cell, k++) === true) return true;
  }
  return false;
}

/** How many cells a piece has. Where that is plain to see, it makes no strings of them. */
export function countCells(piece: string, delimiter: string): number {
  if (delimiter === BLANKS) {
    if (/[^-+.,\deE \t]|[-+] /.test(piece)) return splitCells(piece, delimiter).length;
    let count = 0;
    for (const word = /[^ \t]+/g; word.test(piece); ) count++;
    return count;
  }
  const mayQuoteDelimiter =
    piece.includes('"') && new RegExp(`(?:^|\\${delimiter})\\s{0,40}"(?![^"\\${delimiter}]*"(?!"))`).test(piece);
  return mayQuoteDelimiter || piece.includes('#')
    ? splitCells(piece, delimiter).length
    : occurrences(piece, delimiter) + 1;
}
