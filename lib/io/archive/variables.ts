import { parseError } from '../errors.js';
import { listed, printable, quote } from '../wording.js';

/** The variable to read, of those in a file: the one that is asked for, or else the only one. */
export function chooseVariable(names: readonly string[], wanted: string | undefined): string {
  if (wanted === undefined ? names.length === 1 : names.includes(wanted)) return wanted ?? names[0];
  if (names.length === 0) throw parseError('it holds no array of numbers');
  if (wanted !== undefined) throw parseError(`no array is named ${quote(wanted)}; the names are ${listed(names)}`);
  throw parseError(
    `it holds ${names.length} arrays: ${listed(names)}. Choose one, as in { variable: '${printable(names[0])}' }`,
  );
}
