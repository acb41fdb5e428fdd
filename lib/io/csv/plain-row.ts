// The fast path: a row of plain numbers goes from bytes to doubles with no string between. It reads a subset of what
// the general path reads, and leaves every other row, and every error, to it.

import type { Grid } from '../grid.js';
import { type Cursor, MINUS, PLUS, QUOTE, SPACE } from '../text/cursor.js';
import type { DecimalMark } from '../text/numbers.js';
import { EMPTY } from './columns.js';
import type { Layout } from './layout.js';

const OPEN = 40;
const CLOSE = 41;
const HASH = 35;
const LETTER_I = 105;
const LETTER_J = 106;

export class PlainRows {
  /** The label of the row that was read last. */
  label = '';
  private readonly cursor: Cursor;
  private readonly grid: Grid;
  private readonly layout: Layout;
  private readonly delimiter: number;
  private readonly mark: number;

  constructor(cursor: Cursor, grid: Grid, layout: Layout, mark: DecimalMark) {
    this.cursor = cursor;
    this.grid = grid;
    this.layout = layout;
    this.delimiter = layout.delimiter.charCodeAt(0);
    // A comma that ends cells is a decimal mark only between quotes, which is the general path's business.
    this.mark = mark === layout.delimiter ? -1 : mark.charCodeAt(0);
  }

  /** Reads the row at the cursor into the grid and moves to the next line, or stays and returns false. */
  read(): boolean {
    const { cursor } = this;
    const start = cursor.at;
    const plain = this.cells();
    if (plain) cursor.nextLine();
    else cursor.at = start;
    return plain;
  }

  private cells(): boolean {
    const { cursor, delimiter } = this;
    const { places } = this.layout;
    const last = places.length - 1;
    for (let k = 0; k < places.length; k++) {
      const place = places[k];
      // The commonest cell by far: a bare number, and the delimiter right after it.
      if (delimiter === SPACE || cursor.peek() === SPACE) cursor.skipBlanks(delimiter);
      const start = cursor.at;
      if (place >= 0 && cursor.scanNumber(this.mark)) {
        this.grid.set(place, cursor.value);
        if (cursor.take(delimiter) || (k === last && cursor.atLineEnd())) continue;
        cursor.at = start;
      }
      cursor.skipBlanks(delimiter);
      if (place >= 0 ? !this.number(place) : place !== EMPTY && !this.word(k)) return false;
      if (k < last && !this.separator()) return false;
    }
    while (!cursor.atLineEnd()) if (!cursor.skipBlanks(delimiter) && !cursor.take(delimiter)) return false;
    return true;
  }

  private separator(): boolean {
    const { cursor, delimiter } = this;
    const blank = cursor.skipBlanks(delimiter);
    return delimiter === SPACE ? blank : cursor.take(delimiter);
  }

  private number(column: number): boolean {
    const { cursor, grid, mark } = this;
    const quoted = cursor.take(QUOTE);
    const bracketed = cursor.take(OPEN);
    if (!cursor.scanNumber(mark)) return false;
    grid.set(column, cursor.value);
    const next = cursor.peek();
    if (next === PLUS || next === MINUS) {
      if (!cursor.scanNumber(mark) || !(cursor.take(LETTER_I) || cursor.take(LETTER_J))) return false;
      grid.setImaginary(column, cursor.value);
    } else if (bracketed) return false;
    return (!bracketed || cursor.take(CLOSE)) && (!quoted || cursor.take(QUOTE));
  }

  /** A cell that is not read as a number. It starts with a letter or a digit, so it starts no comment. */
  private word(k: number): boolean {
    const { cursor, delimiter } = this;
    const quoted = cursor.take(QUOTE);
    const start = cursor.at;
    if (!quoted && cursor.peek() < 48) return false;
    for (let byte = cursor.peek(); byte !== (quoted ? QUOTE : delimiter); byte = cursor.peek()) {
      if (cursor.atLineEnd() || (byte < SPACE && delimiter === SPACE)) break;
      if (byte === HASH || byte === QUOTE) return false;
      cursor.at++;
    }
    if (k === this.layout.label) this.label = cursor.since(start).trim();
    return !quoted || cursor.take(QUOTE);
  }
}
