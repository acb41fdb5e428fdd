// What goes to standard error: reports, notes and warnings.
import { counted } from '../io/wording.js';
import { isBand } from '../matrix/band.js';
import type { BandMatrix } from '../matrix/band-matrix.js';
import { isComplex, isSingle } from '../matrix/dtype.js';
import type { Matrix } from '../matrix/matrix.js';
import { clearProgress } from './progress.js';

/** The lines of a report, by their labels. One that is undefined is left out. */
export type Facts = Record<string, string | undefined>;

let quiet = false;

/** Drops reports and notes from now on. Warnings and errors stay. */
export function beQuiet(): void {
  quiet = true;
}

export const isQuiet = (): boolean => quiet;

export function say(text: string): void {
  clearProgress();
  process.stderr.write(`${text}\n`);
}

export function note(text: string): void {
  if (!quiet) say(`note: ${text}`);
}

export function warn(text: string): void {
  say(`warning: ${text}`);
}

export function report(facts: Facts, remark?: string): void {
  if (!quiet) say(tabulate(facts) + (remark ? `\n${wrap(remark)}` : ''));
}

export function tabulate(facts: Facts): string {
  const lines = Object.entries(facts).filter(([, value]) => value !== undefined);
  const width = Math.max(...lines.map(([label]) => label.length));
  return lines.map(([label, value]) => `${label.padEnd(width)}  ${value}`).join('\n');
}

const wrap = (text: string): string => text.replace(/(.{1,79})(?: |$)/g, '$1\n').trimEnd();

/** Two or three digits of a number. */
export function rough(x: number): string {
  if (x === 0 || !Number.isFinite(x)) return String(x);
  return Math.abs(x) >= 1e4 || Math.abs(x) < 1e-3 ? x.toExponential(1) : String(Number(x.toPrecision(3)));
}

export function describeMatrix(a: Matrix | BandMatrix): string {
  const band = isBand(a) ? `, stored as a band (${a.kl} below the diagonal, ${a.ku} above)` : '';
  return `${a.rows} x ${a.cols}, ${isComplex(a.dtype) ? 'complex' : 'real'}${isSingle(a.dtype) ? ', single precision' : ''}${band}`;
}

/** What a condition number means for data that is itself uncertain. */
export function magnification(cond: number, result: string): string {
  if (!Number.isFinite(cond)) return `The smallest error in the data can change ${result} entirely.`;
  const lost = Math.round(Math.log10(cond));
  const cost = lost > 0 ? `, so ${result} may be ${counted(lost, 'digit')} less accurate than the data` : '';
  return `Relative errors in the data can be magnified by a factor of about ${rough(cond)}${cost}.`;
}

/** The library's advice in the terms of the command line: `{ skipRows: 2 }` becomes `--skip-rows 2`. */
export function asFlags(message: string, prefix = ''): string {
  const option = /\{ (\w+): (?:'([^']*)'|(\w+)) \}|\b(onIllConditioned|accuracy|structure): '(\w+)'/g;
  return message.replace(option, (_, braced, text, word, bare, choice) => {
    const name = (braced ?? bare).replace(/[A-Z]/g, (capital: string) => `-${capital.toLowerCase()}`);
    const flag = name.startsWith('max-') ? name : prefix + name;
    if (word === 'true' || word === 'false') return `--${word === 'true' ? '' : 'no-'}${flag}`;
    const value = text ?? word ?? choice;
    return `--${flag} ${/^\w+$/.test(value) ? value : `"${value}"`}`;
  });
}
