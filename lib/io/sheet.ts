// Cells that come from no text, set out as the CSV file that a spreadsheet would save, so that one set of rules finds
// the titles, headers and labels of every table.
import { allocate } from '../call/allocate.js';
import type { Allowance } from './archive/expansion.js';
import { parseCsv } from './csv/read.js';
import type { Parsed, Reading } from './reading.js';
import { LF } from './text/cursor.js';

export class Sheet {
  private readonly rows: { line: number; width: number; text: string }[] = [];
  private readonly allowance: Allowance;
  private readonly delimiter: string;
  private width = 0;
  private bytes = 0;

  /** The option `decimal` is about the numbers that are stored as text. */
  constructor(allowance: Allowance, { decimal }: Reading) {
    this.allowance = allowance;
    this.delimiter = decimal === ',' ? ';' : ',';
  }

  /** A number, spelled so that it cannot be read with the other decimal mark, as 1.234 could. */
  number(text: string): string {
    if (this.delimiter === ';') return text.replace('.', ',');
    return text[text.length - 4] === '.' || /e/i.test(text) ? text.replace(/\.\d{3}(?!\d)/, '$&0') : text;
  }

  /** A cell of text. If it is `alone` in its row, it may be a comment. */
  word(text: string, alone = false): string {
    const flat = text.replace(/[\r\n]+/g, ' ');
    const isComment = alone && /^[#%]/.test(flat);
    return isComment || /^[\p{L}\p{N}][^,;"#]*$/u.test(flat) ? flat : `"${flat.replaceAll('"', '""')}"`;
  }

  /** Adds a row below the others. Its cells come from `number` and `word`, and may have holes. */
  add(line: number, cells: readonly string[]): void {
    // Before the join, since many cells may share one long string.
    this.allowance.spend(cells.reduce((sum, cell) => sum + cell.length, cells.length));
    const text = cells.join(this.delimiter);
    this.bytes += Buffer.byteLength(text);
    this.width = Math.max(this.width, cells.length);
    this.rows.push({ line, width: cells.length, text });
  }

  parse(options: Reading): Parsed {
    const { rows, width, delimiter } = this;
    const padding = rows.reduce((sum, row) => sum + width - row.width, rows.at(-1)?.line ?? 0);
    this.allowance.spend(padding);
    const { buffer, byteOffset, length } = allocate(Uint8Array, this.bytes + padding);
    const text = Buffer.from(buffer, byteOffset, length).fill(LF);
    let [at, line] = [0, 1];
    for (const row of rows.splice(0)) {
      at += row.line - line;
      line = row.line;
      const content = row.text + delimiter.repeat(width - row.width);
      at += text.write(content, at, Buffer.byteLength(content));
    }
    return parseCsv(text, { ...options, delimiter });
  }
}
