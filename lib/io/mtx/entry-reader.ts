import { parseError } from '../errors.js';
import { type Cursor, SPACE } from '../text/cursor.js';
import { overflows, parseReal } from '../text/numbers.js';
import { counted, quote } from '../wording.js';
import { type Header, skipToContent } from './header.js';

const VALUES = { pattern: 0, real: 1, integer: 1, complex: 2 };
const PERCENT = 37;

/** Steps through the entries of a Matrix Market file, and holds the file to what its header declares. */
export class EntryReader {
  private readonly cursor: Cursor;
  private readonly header: Header;
  private readonly numbersPerEntry: number;
  private entries = 0;
  /** How many numbers of this entry have been read. */
  private column = 0;

  constructor(cursor: Cursor, header: Header) {
    this.cursor = cursor;
    this.header = header;
    this.numbersPerEntry = VALUES[header.field] + (header.format === 'coordinate' ? 2 : 0);
    // A number and the character after it take two bytes, so a false count shows before anything is allocated.
    const bytes = Math.max(0, cursor.text.length - cursor.at);
    if (2 * this.numbersPerEntry * header.count > bytes + 1) {
      throw parseError(
        `${this.declared()}, but only ${counted(bytes, 'byte')} follow: the file is truncated, or its size is wrong`,
        header.line,
      );
    }
  }

  get line(): number {
    return this.cursor.line;
  }

  private declared(): string {
    return `the header declares ${counted(this.header.count, 'entry', 'entries')}`;
  }

  /** Moves to the next entry. */
  next(): void {
    if (!this.advance()) {
      throw parseError(
        `${this.declared()}, but the file ends after ${this.entries}: it may be truncated`,
        this.line - 1,
      );
    }
    this.entries++;
    this.column = 0;
  }

  /** Checks that no entry follows. */
  end(): void {
    if (!this.advance()) return;
    throw parseError(`${this.declared()}, but there is more: ${quote(this.cursor.restOfLine())}`, this.line);
  }

  private advance(): boolean {
    const { cursor, header } = this;
    cursor.skipBlanks();
    // Several values on a line could be a row, where the format goes by columns: do not guess.
    if (this.entries > 0 && !cursor.atLineEnd() && cursor.peek() !== PERCENT) {
      throw parseError(
        `an entry of a ${header.field} ${header.format} file is ${counted(this.numbersPerEntry, 'number')} on a line, ` +
          `but this goes on with ${quote(cursor.restOfLine())}`,
        this.line,
        this.column + 1,
      );
    }
    return skipToContent(cursor);
  }

  value(): number {
    const { cursor } = this;
    cursor.skipBlanks();
    this.column++;
    const start = cursor.at;
    if (cursor.scanNumber() && cursor.peek() <= SPACE) return cursor.value;
    while (cursor.peek() > SPACE) cursor.at++;
    const word = cursor.since(start);
    // The format has neither decimal commas nor thousands separators.
    const value = word.includes(',') ? undefined : parseReal(word);
    if (value !== undefined) return value;
    if (overflows(word)) throw parseError(`${quote(word)} is beyond the range of a double`, this.line, this.column);
    const problem =
      cursor.at === start && cursor.atLineEnd()
        ? `an entry needs ${counted(this.numbersPerEntry, 'number')}, but this has ${this.column - 1}`
        : `${quote(word || cursor.restOfLine())} is not a number${word.includes(',') ? ': the decimal mark is a point, and blanks part the numbers' : ''}`;
    throw parseError(problem, this.line, this.column);
  }

  /** The next number as a 0-based index. */
  index(name: string, size: number): number {
    const index = this.value();
    if (Number.isInteger(index) && index >= 1 && index <= size) return index - 1;
    throw parseError(`the ${name} must be an integer from 1 to ${size}, but is ${index}`, this.line, this.column);
  }
}
