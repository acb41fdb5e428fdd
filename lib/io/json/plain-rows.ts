// The fast path of JSON: rows of plain numbers go from bytes to doubles, and put nothing on V8's heap.
import { Grid } from '../grid.js';
import { checkElements } from '../limits.js';
import { COMMA, CR, Cursor, LF, SPACE, TAB } from '../text/cursor.js';

const [OPEN, CLOSE] = [91, 93];

function skipSpace(cursor: Cursor): void {
  for (let byte = cursor.peek(); byte === SPACE || byte === LF || byte === CR || byte === TAB; byte = cursor.peek()) {
    if (cursor.done) return;
    cursor.at++;
  }
}

function take(cursor: Cursor, byte: number): boolean {
  skipSpace(cursor);
  return cursor.take(byte);
}

/** The rows, or the entries of a vector, if they are all that the text holds. Anything else, and every error, is left to `JSON.parse`. */
export function plainRows(text: Uint8Array, maxElements: number | undefined): Grid | undefined {
  const cursor = new Cursor(text);
  if (!take(cursor, OPEN)) return undefined;
  let [rows, cols] = [0, 1];
  cursor.finds(OPEN, () => ++rows < 0);
  for (let at = cursor.at; at < text.length && text[at] !== CLOSE; at++) if (text[at] === COMMA) cols++;
  const isVector = rows === 0;
  if (isVector) [rows, cols] = [cols, 1];
  // A number and the character after it take two bytes.
  if (2 * rows * cols > text.length) return undefined;
  checkElements(rows, cols, rows * cols, maxElements);

  const grid = new Grid(rows, cols);
  for (; grid.rows < rows; grid.rows++) {
    if (!isVector && !take(cursor, OPEN)) return undefined;
    for (let j = 0; j < cols; j++) {
      skipSpace(cursor);
      if (!cursor.scanNumber() || !(isVector || take(cursor, j < cols - 1 ? COMMA : CLOSE))) return undefined;
      grid.set(j, cursor.value);
    }
    if (!take(cursor, grid.rows < rows - 1 ? COMMA : CLOSE)) return undefined;
  }
  skipSpace(cursor);
  return cursor.done ? grid : undefined;
}
