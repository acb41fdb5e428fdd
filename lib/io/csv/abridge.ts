// The layout of a wide table is worked out from some of its columns, as that of a tall one is from some of its rows:
// those at the ends of each record, and those that do not start as a number does.
import { countCells, OVERLONG_CELL, PIECE, piecesOf } from './pieces.js';
import { BLANKS, splitCells } from './records.js';

/** So many columns are kept at each end. */
export const EDGE = 256;
const MAX_WORD_COLUMNS = 2 ** 12;

export interface Abridged {
  /** The cells of each record, in the columns that are kept. */
  readonly cells: string[][];
  /** The places of those columns, if any is left out. */
  readonly columns?: readonly number[];
}

interface Piece {
  readonly text: string;
  /** The places of its first cell, and of the one after its last. */
  readonly from: number;
  readonly to: number;
}

export function abridge(records: readonly string[], delimiter: string): Abridged {
  if (records.every(({ length }) => length <= PIECE))
    return { cells: records.map((text) => splitCells(text, delimiter)) };
  const measured = records.map((record) => {
    let to = 0;
    return Array.from(piecesOf(record, delimiter), (text): Piece => {
      const from = to;
      to += countCells(text, delimiter);
      return { text, from, to };
    });
  });
  const widths = measured.map((pieces) => pieces[pieces.length - 1].to);
  const widest = Math.max(...widths);
  // It takes a header and a row below it to show a column of words.
  const kept = wordColumns(records.length > 1 ? measured[widths.lastIndexOf(widest)] : [], delimiter);
  for (const end of new Set([EDGE, ...widths])) {
    for (let k = Math.max(0, end - EDGE); k <= Math.min(end, widest - 1); k++) kept.add(k);
  }
  const columns = [...kept].sort((a, b) => a - b);
  const cells = measured.map((pieces) => {
    const picked: string[] = [];
    for (const { text, from, to } of pieces) {
      const all = columns[picked.length] < to ? splitCells(text, delimiter) : [];
      while (columns[picked.length] < to)
        picked.push((all[columns[picked.length] - from] ?? '').slice(0, OVERLONG_CELL));
    }
    return picked;
  });
  return columns.length < widest ? { cells, columns } : { cells };
}

function wordColumns(pieces: readonly Piece[], delimiter: string): Set<number> {
  const start = delimiter === BLANKS ? '[ \\t](?=\\S)' : `\\${delimiter}`;
  const holdsWord = new RegExp(`${start}(?! {0,40}"?\\(?[-+−]?[.,]?\\d)`);
  const columns = new Set<number>();
  for (const { text, from } of pieces) {
    if (columns.size >= MAX_WORD_COLUMNS || !holdsWord.test(delimiter + text)) continue;
    splitCells(text, delimiter).forEach((cell, k) => {
      if (columns.size < MAX_WORD_COLUMNS && !/^\(?[-+−]?[.,]?\d/.test(cell)) columns.add(from + k);
    });
  }
  return columns;
}
