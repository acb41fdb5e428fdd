// Every spelling of a number that is read, and the one that is written. The plain ones also have a fast path, in Cursor.
import type { Complex } from '../../arrays.js';

/** The character between the whole part of a number and its fraction. */
export type DecimalMark = '.' | ',';

/** Longer than any number, the exact expansion of a denormal included. It bounds the work of the patterns. */
const MAX_LENGTH = 4096;

function realPattern(mark: string, group: string): RegExp {
  // The second form of grouping is India's: 12,34,567.
  const grouped = `[1-9]\\d{0,2}(?:[${group} '’]\\d{3})+|[1-9]\\d?(?:${group}\\d\\d)+${group}\\d{3}`;
  // Fortran drops the letter of an exponent that has three digits.
  const exponent = `(?:[ed]([+-]?\\d+)|(?<=${mark}\\d+)([+-]\\d{3}))?`;
  return new RegExp(
    `^([+-]?)(?=${mark}?\\d)(\\d*|${grouped})(?:${mark}(\\d${mark === ',' ? '+' : '*'}))?${exponent}$`,
    'i',
  );
}

const REAL = { '.': realPattern('\\.', ','), ',': realPattern(',', '\\.') };
/** The commonest spelling, too short to overflow. */
const PLAIN = /^-?\d{1,40}(?:\.\d+)?(?:e[-+]?\d\d?)?$/;
const NOT_FINITE = /^([+-]?)(?:(inf|infinity|∞)|nan)$/i;

/** ASCII for typographic minus signs, spaces and full-width characters. */
function toAscii(text: string): string {
  if (!/[^ -~]/.test(text)) return text;
  return text
    .replace(/[\u2212\u2010-\u2013\ufe63]/g, '-')
    .replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize('NFKC'))
    .replace(/[\u200b\u200e\u200f\ufeff]/g, '')
    .replace(/\s/g, ' ');
}

/** The real number that `text` spells, if any. One that overflows spells none. */
export function parseReal(text: string, mark: DecimalMark = '.'): number | undefined {
  if (text.length > MAX_LENGTH) return undefined;
  if (mark === '.' && PLAIN.test(text)) return Number(text);
  const ascii = toAscii(text);
  const match = REAL[mark].exec(ascii);
  if (match) {
    const [, sign, whole, fraction = '', exponent, bareExponent] = match;
    const value = Number(`${sign}${whole.replace(/\D/g, '')}.${fraction}e${exponent ?? bareExponent ?? 0}`);
    return Number.isFinite(value) ? value : undefined;
  }
  const special = NOT_FINITE.exec(ascii);
  if (!special) return undefined;
  return special[2] ? Number(`${special[1]}Infinity`) : Number.NaN;
}

/** Whether `text` spells a number that is too large for a double. */
export const overflows = (text: string): boolean =>
  Math.abs(Number(toAscii(text).replace(/d/i, 'e').replace(',', '.'))) === Number.POSITIVE_INFINITY;

/** Two numbers in parentheses, as Octave and Fortran write a complex one. (1,234) and (1,50) are an accountant's. */
export const isPair = (text: string): boolean =>
  /^\([^,]+,[^,]+\)$/.test(text) && !/^\(\d+,(\d\d|\d{3}(\.\d+)?)\)$/.test(text) && !/[ij]\)$/i.test(text);

/** The negative number that an accountant writes as (12) or (1,234.50), if `text` is one. */
export function parseDebit(text: string, mark: DecimalMark): number | undefined {
  const inner = /^\( ?([\d.,][^()]{0,80}?) ?\)$/.exec(text)?.[1];
  const size = inner === undefined ? undefined : parseReal(inner, mark);
  return size === undefined ? undefined : 0 - size;
}

/** The real or complex number that `text` spells, if any: `1.5`, `(12)`, `1+2i`, `(1+2j)`, `2j`, `1 - 2im`, `(1,2)`. */
export function parseNumber(text: string, mark: DecimalMark = '.'): number | Complex | undefined {
  const real = parseReal(text, mark);
  if (real !== undefined || text.length > MAX_LENGTH) return real;
  const ascii = toAscii(text);

  const debit = parseDebit(ascii, mark);
  if (debit !== undefined) return debit;
  if (mark === '.' && isPair(ascii)) {
    const [re, im] = ascii.slice(1, -1).split(',');
    return complexOf(re.trim(), im.trim(), mark);
  }

  const sum = /^(.+?)\*?(?:im|[ij])$/i.exec(ascii.replace(/^\((.*)\)$/, '$1').trim())?.[1];
  if (sum === undefined) return undefined;
  const joint = /(?<=[^ed+\- ]) ?(\+ ?-|[+-]) ?/i.exec(sum);
  if (!joint) return complexOf('0', sum, mark);
  const size = sum.slice(joint.index + joint[0].length) || '1';
  return complexOf(sum.slice(0, joint.index), joint[1].at(-1) + size, mark);
}

function complexOf(realPart: string, imaginaryPart: string, mark: DecimalMark): Complex | undefined {
  const re = parseReal(realPart, mark);
  const im = parseReal(imaginaryPart, mark);
  return re === undefined || im === undefined ? undefined : { re, im };
}

/** The shortest text that reads back as exactly this double. */
export function formatReal(value: number): string {
  if (value === 0) return Object.is(value, -0) ? '-0' : '0';
  if (Number.isFinite(value)) return String(value);
  return String(value).replace('Infinity', 'Inf');
}

/** A real number, or a complex one as `1+2i`. */
export function formatNumber(value: number | Complex): string {
  if (typeof value === 'number') return formatReal(value);
  const im = formatReal(value.im);
  return `${formatReal(value.re)}${im.startsWith('-') ? '' : '+'}${im}i`;
}
