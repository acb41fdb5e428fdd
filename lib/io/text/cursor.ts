import { nearestDouble } from './decimal.js';
import { stringOf } from './encoding.js';

export const TAB = 9;
export const LF = 10;
export const CR = 13;
export const SPACE = 32;
export const QUOTE = 34;
export const PLUS = 43;
export const COMMA = 44;
export const MINUS = 45;
export const POINT = 46;
const ZERO = 48;
const LOWER_CASE = 32;
const LETTER_D = 100;
const LETTER_E = 101;

/** The value of four ASCII digits, the first in the lowest byte of `word`, or −1 if any is not a digit. */
function fourDigits(word: number): number {
  const digits = (word - 0x30303030) | 0;
  if ((digits | (word + 0x46464646)) & 0x80808080) return -1;
  const pairs = (Math.imul(digits, 10) + (digits >> 8)) & 0x00ff00ff;
  return (pairs & 0xff) * 100 + (pairs >> 16);
}

/** The offsets of `Buffer#indexOf` have 32 bits. */
const WINDOW = 2 ** 30;

/** A position in UTF-8 text, with the steps that every text format takes. */
export class Cursor {
  readonly text: Uint8Array;
  private readonly words: DataView;
  at = 0;
  /** The line of `at`, counted from 1. */
  line = 1;
  /** The number that was scanned last. */
  value = Number.NaN;

  constructor(text: Uint8Array) {
    // A plain view, whatever subclass came in, keeps the loops below monomorphic.
    this.text = new Uint8Array(text.buffer, text.byteOffset, text.length);
    this.words = new DataView(text.buffer, text.byteOffset, text.length);
  }

  /** Another cursor at the same place, to look ahead with. */
  copy(): Cursor {
    return Object.assign(new Cursor(this.text), { at: this.at, line: this.line });
  }

  get done(): boolean {
    return this.at >= this.text.length;
  }

  /** The next byte. The end of the text reads as a line end. */
  peek(): number {
    return this.byteAt(this.at);
  }

  byteAt(at: number): number {
    return at < this.text.length ? this.text[at] : LF;
  }

  atLineEnd(): boolean {
    const byte = this.peek();
    return byte === LF || byte === CR;
  }

  /** Steps over `byte` if it is next. */
  take(byte: number): boolean {
    if (this.peek() !== byte) return false;
    this.at++;
    return true;
  }

  /** Steps over spaces, and over tabs unless they are the `delimiter`. Says whether there were any. */
  skipBlanks(delimiter = 0): boolean {
    const start = this.at;
    for (let byte = this.peek(); byte === SPACE || (byte === TAB && delimiter !== TAB); byte = this.peek()) this.at++;
    return this.at > start;
  }

  /** Moves to the start of the next line. */
  nextLine(): void {
    while (!this.atLineEnd()) this.at++;
    if (this.peek() === CR && this.byteAt(this.at + 1) === LF) this.at++;
    this.at++;
    this.line++;
  }

  /** Whether `byte` is anywhere ahead at a position that passes `test`. */
  finds(byte: number, test: (at: number) => boolean = () => true): boolean {
    const { buffer, byteOffset, length } = this.text;
    for (let start = this.at; start < length; start += WINDOW) {
      const window = Buffer.from(buffer, byteOffset + start, Math.min(WINDOW, length - start));
      for (let k = window.indexOf(byte); k >= 0; k = window.indexOf(byte, k + 1)) if (test(start + k)) return true;
    }
    return false;
  }

  /** How many of the lines ahead are not empty. */
  countLines(): number {
    const endsContent = (at: number): boolean => at > this.at && this.text[at - 1] !== LF && this.text[at - 1] !== CR;
    let lines = Number(endsContent(this.text.length));
    for (const byte of [LF, CR]) {
      this.finds(byte, (at) => {
        if (endsContent(at)) lines++;
        return false;
      });
    }
    return lines;
  }

  /** The rest of this line, after which the cursor is at its end. */
  restOfLine(): string {
    const start = this.at;
    while (!this.atLineEnd()) this.at++;
    return this.since(start);
  }

  /** The text from `start` to the cursor. */
  since(start: number): string {
    return start < this.at ? stringOf(this.text, start, this.at) : '';
  }

  /** Reads a plain, finite decimal number into `value`. If there is none, it stays where it is and returns false. */
  scanNumber(decimalMark = POINT): boolean {
    const { text } = this;
    const end = text.length;
    const sign = this.peek();
    // Signs come in no order, so they are counted: a branch on one would be mispredicted half the time.
    const minus = +(sign === MINUS);
    const first = this.at + minus + +(sign === PLUS);

    // The digits are gathered in two integers below 10¹⁵, which doubles hold exactly.
    let at = first;
    let high = 0;
    let low = 0;
    let lowDigits = 0;
    let dropped = 0;
    let mark = -1;
    for (; at < end; at++) {
      const digit = text[at] - ZERO;
      if (digit < 0 || digit > 9) {
        if (digit !== decimalMark - ZERO || mark >= 0) break;
        mark = at;
        for (; at + 4 < end && lowDigits < 12; at += 4) {
          const four = fourDigits(this.words.getInt32(at + 1, true));
          if (four < 0) break;
          if (high < 1e11) high = high * 1e4 + four;
          else {
            low = low * 1e4 + four;
            lowDigits += 4;
          }
        }
      } else if (lowDigits === 0 && high < 1e14) high = high * 10 + digit;
      else if (lowDigits < 15) {
        low = low * 10 + digit;
        lowDigits++;
      } else dropped++;
    }
    if (at - first === (mark < 0 ? 0 : 1)) return false;
    let power = dropped - (mark < 0 ? 0 : at - mark - 1);

    const letter = this.byteAt(at) | LOWER_CASE;
    if (letter === LETTER_E || letter === LETTER_D) {
      const exponentSign = this.byteAt(++at);
      if (exponentSign === MINUS || exponentSign === PLUS) at++;
      const start = at;
      let exponent = 0;
      for (; at < end && text[at] >= ZERO && text[at] <= ZERO + 9; at++) exponent = exponent * 10 + (text[at] - ZERO);
      if (at === start) return false;
      power += exponentSign === MINUS ? -exponent : exponent;
    }

    let magnitude = nearestDouble(high, low, lowDigits, power);
    if (Number.isNaN(magnitude)) magnitude = Number(stringOf(text, first, at).replace(',', '.').replace(/d/i, 'e'));
    if (magnitude === Number.POSITIVE_INFINITY) return false;
    this.value = magnitude * (1 - 2 * minus);
    this.at = at;
    return true;
  }
}
