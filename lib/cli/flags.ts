// The options that commands share.
import { type Command, InvalidArgumentError, Option } from 'commander';
import type { SolveOptions } from '../index.js';
import { FORMATS, type Format, type ParseOptions } from '../io/options.js';
import { beQuiet } from './report.js';

export type InputFlags = Omit<ParseOptions, 'onNotice' | 'columns'> & { columns?: string[] };

export interface OutputFlags {
  output?: string;
  to?: Format;
  json?: boolean;
}

export const examples = (...lines: string[]): string =>
  `\nExamples:\n${lines.map((line) => `  ${line.includes('lapack-native') ? '' : 'lapack-native '}${line}`).join('\n')}`;

export function count(text: string): number {
  const value = Number(text);
  if (text.trim() !== '' && Number.isSafeInteger(value) && value >= 0) return value;
  throw new InvalidArgumentError('It must be a whole number.');
}

const DELIMITERS = new Map([
  ['tab', '\t'],
  ['\\t', '\t'],
  ['space', ' '],
  ['comma', ','],
  ['semicolon', ';'],
]);

export const delimiter = (text: string): string => DELIMITERS.get(text) ?? text;

export const list = (text: string): string[] => text.split(',').map((name) => name.trim());

/** Those of one file. `prefix` sets the second file's apart. */
function layoutOptions(prefix: string): Option[] {
  return [
    new Option(`--${prefix}format <format>`, 'the format').choices(FORMATS),
    new Option(`--${prefix}encoding <name>`, 'the text encoding, such as windows-1251'),
    new Option(`--${prefix}delimiter <char>`, 'the character between cells, or tab or space').argParser(delimiter),
    new Option(`--${prefix}decimal <mark>`, 'the decimal mark').choices(['.', ',']),
    new Option(`--${prefix}header`, 'the first row names the columns'),
    new Option(`--no-${prefix}header`, 'the first row is data'),
    new Option(`--${prefix}row-labels`, 'the first column names the rows'),
    new Option(`--no-${prefix}row-labels`, 'the first column is data'),
    new Option(`--${prefix}total-row`, 'the last row holds totals: leave it out'),
    new Option(`--no-${prefix}total-row`, 'the last row is data'),
    new Option(`--${prefix}skip-rows <n>`, 'pass over n lines at the top').argParser(count),
    new Option(`--${prefix}skip-footer <n>`, 'pass over n lines at the bottom').argParser(count),
    new Option(`--${prefix}columns <list>`, 'read only these, by name or number from 1: x,y or 2,3').argParser(list),
    new Option(`--${prefix}sheet <sheet>`, 'the sheet of an .xlsx file, by name or number from 1'),
    new Option(`--${prefix}variable <name>`, 'the array of an .npz or .mat file, if it has several'),
  ];
}

/** Adds the options for reading a matrix, and with `second` those for a second file. */
export function withInput(command: Command, { second = false } = {}): Command {
  command.optionsGroup('Reading (by default, found from the content):');
  for (const option of layoutOptions('')) command.addOption(option);
  command
    .option('--max-bytes <n>', 'the most bytes to read or decompress', count)
    .option('--max-elements <n>', 'the most elements to store', count);
  if (!second) return command;
  for (const option of layoutOptions('b-')) command.addOption(option.hideHelp());
  return command.addHelpText(
    'after',
    '\nThe second file has reading options of its own (--b-header, --b-skip-rows and\nso on), and shares --encoding, --decimal and the limits.',
  );
}

/** The second file's options, under their plain names. */
export function secondFileFlags(flags: InputFlags): InputFlags {
  const { encoding, decimal, maxBytes, maxElements } = flags;
  const own = Object.entries(flags).filter(([key]) => /^b[A-Z]/.test(key));
  const renamed = own.map(([key, value]) => [key[1].toLowerCase() + key.slice(2), value]);
  return { encoding, decimal, maxBytes, maxElements, ...Object.fromEntries(renamed) };
}

/** Adds the options for pairing the rows of A with those of b. */
export function withRightSide(command: Command): Command {
  return command
    .option('--match-labels', 'pair the rows of A and b by their labels')
    .option('--no-match-labels', 'pair them by their places, whatever their labels');
}

export type AccuracyFlags = Pick<SolveOptions, 'accuracy' | 'onIllConditioned'>;

/** Adds the options of the commands that solve a square system. */
export function withAccuracy(command: Command): Command {
  const accuracy = new Option('--accuracy <level>', 'fast gives no bound; extra refines; verified proves the bound');
  const action = new Option(
    '--on-ill-conditioned <action>',
    'return prints the result even if no digit is safe; escalate raises the precision',
  );
  return command
    .addOption(accuracy.choices(['auto', 'fast', 'extra', 'verified']))
    .addOption(action.choices(['throw', 'return', 'escalate']));
}

function withQuiet(command: Command): Command {
  return command.option('-q, --quiet', 'no report and no notes').on('option:quiet', beQuiet);
}

/** Adds the options for where the result goes. */
export function withOutput(command: Command): Command {
  return withQuiet(command)
    .option('-o, --output <file>', 'write the result there, in the format of the extension')
    .addOption(new Option('--to <format>', 'the format of the result').choices(FORMATS))
    .option('--json', "print the library's whole result as JSON");
}

export function svgPath(path: string): string {
  if (/\.svg$/i.test(path)) return path;
  throw new InvalidArgumentError('A plot is an SVG file, so its name must end in .svg.');
}
