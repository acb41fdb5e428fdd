// The lines at the bottom of a file. One that has only blanks and delimiters does not count.
import { CR, type Cursor, LF } from '../text/cursor.js';

const FILLERS = new Set(Buffer.from(' \t,;|\r\n'));

/** The text without its last `count` lines. */
export function withoutFooter(text: Uint8Array, count: number): Uint8Array {
  let end = text.length;
  for (let k = 0; k < count && end > 0; k++) {
    while (end > 0 && FILLERS.has(text[end - 1])) end--;
    while (end > 0 && text[end - 1] !== LF && text[end - 1] !== CR) end--;
  }
  return text.subarray(0, end);
}

/** The option that leaves out all from `line` on. `skipFooter` lines are gone from the text already. */
export function footerFrom(line: number, { text }: Cursor, skipFooter = 0): string {
  let [count, current, filled] = [skipFooter, 1, false];
  for (let at = 0; at <= text.length; at++) {
    const byte = at < text.length ? text[at] : LF;
    if (byte === LF || (byte === CR && text[at + 1] !== LF)) {
      if (filled && current >= line) count++;
      current++;
      filled = false;
    } else filled ||= !FILLERS.has(byte);
  }
  return `{ skipFooter: ${count} }`;
}
