import { parseError } from '../errors.js';
import { counted } from '../wording.js';
import type { TextRecord } from './records.js';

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

  notices(): string[] {
    return Array.from(this.kinds, ([one, { many, count, line }]) => {
      return `skipped ${counted(count, one, many)}, ${count === 1 ? 'on' : 'the first on'} line ${line}`;
    });
  }
}
