import { quote } from '../../io/wording.js';

/** Fixed MPS finds names by their columns, so they may hold spaces or be blank. Free MPS splits at white space. */
export type MpsFormat = 'fixed' | 'free';

/** A fault in the line that is being read. */
export class Malformed extends Error {}

export const words = (text: string): string[] => text.match(/\S+/g) ?? [];

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)([ed][+-]?\d+)?$/i;
const INFINITE = /^[+-]?inf(inity)?$/i;

/** The number in a field, which may be infinite. */
export function parseNumber(field: string): number {
  if (DECIMAL.test(field)) return Number(field.replace(/d/i, 'e'));
  if (INFINITE.test(field)) return field[0] === '-' ? -Infinity : Infinity;
  throw new Malformed(`expected a number, but found ${quote(field)}`);
}

/** The columns, from 0, that separate the type and the first two names from each other and from the numbers. */
const GAPS = [0, 3, 12, 13, 22, 23];
/** A punched card's sequence number, in columns 73 to 80. */
const SEQUENCE_NUMBER = /^(.{71}) \s{0,7}\S{1,8}$/;

function fixedFields(card: string): string[] {
  const line = SEQUENCE_NUMBER.exec(card)?.[1] ?? card;
  if (line.includes('\t') || GAPS.some((column) => column < line.length && line[column] !== ' ')) {
    throw new Malformed('fixed MPS has its fields in columns 2–3, 5–12, 15–22, 25–36, 40–47 and 50–61');
  }
  // Writers let numbers overflow their columns, so the rest is split at its first and last gaps.
  const rest = line.slice(24).trim();
  const [first, last] = [rest.indexOf(' '), rest.lastIndexOf(' ')];
  const tail = first < 0 ? [rest] : [rest.slice(0, first), rest.slice(first, last), rest.slice(last)];
  return [line.slice(1, 3), line.slice(4, 12), line.slice(14, 22), ...tail].map((f) => f.trim()).filter(Boolean);
}

/** The fields of a data line that are not blank. A `$` starts a comment, unless it starts a name. */
export function splitFields(line: string, format: MpsFormat, isName: (word: string, position: number) => boolean) {
  let data = line;
  if (line.includes('$')) {
    const found = [...line.matchAll(/\S+/g)].find(([word], position) => word[0] === '$' && !isName(word, position));
    data = line.slice(0, found?.index).trimEnd();
  }
  return format === 'fixed' ? fixedFields(data) : words(data);
}
