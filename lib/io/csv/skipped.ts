import { parseError } from '../errors.js';
import type { Reading } from '../reading.js';
import { counted } from '../wording.js';
import type { TextRecord } from './records.js';

const GAP = 'gap between rows';

/** Counts the lines that hold no data, so that each kind is reported once however many there are. */
export class Skipped {
  private readonly kinds = new Map<string, { many: string; count: number; line: number }>();
  private variables = 0;

  add(one: string, many: string, line: number): void {
    const kind = this.kinds.get(one) ?? { many, count: 0, line };
    kind.count++;
    this.kinds.set(one, kind);
  }

  comment({ text, line }: TextRecord): void {
    if (text.startsWith('# name: ') && ++this.variables > 1) {
      throw parseError('a second Octave variable starts here. Save one matrix to a file', line);
    }
    this.add('comment', 'comments', line);
  }

  gap(line: number): void {
    this.add(GAP, 'gaps between rows', line);
  }

  /** In a lone column a gap may be a missing value, unless every one of the `rows` is followed by one. */
  tell({ onNotice, onWarning }: Reading, rows: number, isLoneColumn: boolean): void {
    for (const [one, { many, count, line }] of this.kinds) {
      const fact = `skipped ${counted(count, one, many)}, ${count === 1 ? 'on' : 'the first on'} line ${line}`;
      if (one === GAP && isLoneColumn && count < rows - 1)
        onWarning?.(fact, '; if a value is missing there, fill it in');
      else onNotice?.(fact);
    }
  }
}
