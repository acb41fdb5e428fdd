// A spreadsheet runs a cell that starts with = + - or @ as a formula, and turns one like 2019 into a number. An
// apostrophe in front keeps it text, there and for our own reader.
import { kindOf } from './cells.js';

/** Labels are strings on V8's heap, which is far smaller than memory. */
export const MAX_LABELS = 2 ** 23;

const FORMULA = /^\s*[=+\-@＝＋－＠]|^[\t\r]/;

const needsEscape = (label: string): boolean => FORMULA.test(label) || kindOf(label.trim()) !== 'text';

export const escapeLabel = (label: string): string => (needsEscape(label) ? `'${label}` : label);

export const unescapeLabel = (cell: string): string =>
  cell.startsWith("'") && needsEscape(cell.slice(1)) ? cell.slice(1) : cell;
