// Matrices from the files that a command is given.
import { LapackError } from '../error.js';
import { MAX_ELEMENTS } from '../io/limits.js';
import { checked, PARSE_RULES, type ParseOptions } from '../io/options.js';
import { parseFile, type Read } from '../io/read.js';
import type { Parsed, Reading } from '../io/reading.js';
import { readBytes, type Source, sourceName } from '../io/source.js';
import { formatNumber } from '../io/text/numbers.js';
import { counted } from '../io/wording.js';
import { isBand } from '../matrix/band.js';
import type { BandMatrix } from '../matrix/band-matrix.js';
import type { ComplexVector } from '../matrix/complex-vector.js';
import { widthOf } from '../matrix/dtype.js';
import type { Matrix } from '../matrix/matrix.js';
import { usageError } from './failure.js';
import { type InputFlags, secondFileFlags } from './flags.js';
import { clearProgress, showProgress, withProgress } from './progress.js';
import { asFlags, note, warn } from './report.js';

export interface Input extends Parsed {
  /** What messages call the file. */
  name: string;
}

export type Vector = Float32Array | Float64Array | ComplexVector;

/** From here on, parsing takes long enough to be announced. */
const LARGE_FILE = 2 ** 24;
const POINT = 46;

let stdinTaken = false;

export function sourceOf(path: string): Source {
  if (path !== '-') return path;
  if (stdinTaken) throw usageError('standard input (-) can stand for only one of the files');
  stdinTaken = true;
  if (process.stdin.isTTY) note('reading from the keyboard; end with Ctrl-D');
  return process.stdin;
}

/** A column's name, or its place from 0. A number of four digits is more likely a year. */
export const columnKey = (key: string): string | number => (/^[1-9]\d{0,2}$/.test(key) ? Number(key) - 1 : key);

function parseOptions({ columns, ...flags }: InputFlags): ParseOptions {
  const known = Object.entries(flags).filter(([key]) => key in PARSE_RULES);
  const places = columns?.map(columnKey);
  return checked<ParseOptions>('lapack-native', { ...Object.fromEntries(known), columns: places }, PARSE_RULES);
}

interface Needs extends Pick<Reading, 'model' | 'reorder'> {
  /** If the matrix must be square, what to add to the message when it is not. */
  square?: string;
  /** Whether the command works on all entries, also of a band. */
  full?: boolean;
  /** The file before this one on the command line. */
  first?: Input;
}

/** Any matrix, as its file has it. */
export async function readInput(
  path: string,
  flags: InputFlags,
  { first, model, reorder }: Needs = {},
): Promise<Input> {
  const options = { ...parseOptions(first ? secondFileFlags(flags) : flags), model, reorder };
  const prefix = first ? 'b-' : '';
  const source = sourceOf(path);
  const name = sourceName(source);
  const reading = () => readBytes(source, options);
  const bytes = await (path === '-' && process.stdin.isTTY ? reading() : withProgress(`Reading ${name}`, reading));
  if (bytes.length > LARGE_FILE) showProgress(`Reading ${name}...`);
  try {
    const { remarks, ...table } =
      (first?.decimal === ',' && withDecimalCommas(bytes, name, options)) || parseFile(bytes, name, options);
    for (const { notice, warning } of remarks)
      (warning ? warn : note)(`${name}: ${asFlags(warning ?? notice, prefix)}`);
    if (options.columns && !table.places && !model) warn(`${name} is no table, so --${prefix}columns is not applied`);
    return { ...table, name };
  } catch (error) {
    if (!(error instanceof LapackError)) throw error;
    if (/\.mps(?:\.gz)?$/i.test(name)) throw usageError(`${name} is a linear program, not a matrix; lp-cond reads it`);
    error.message = asFlags(error.message, prefix);
    throw error;
  } finally {
    clearProgress();
  }
}

/** On its own, a column of 1,5 and 2,5 reads as two. Beside a matrix with decimal commas it is one. */
function withDecimalCommas(bytes: Uint8Array, name: string, options: Reading): Read | undefined {
  if (options.decimal || options.delimiter || bytes.includes(POINT)) return undefined;
  try {
    return parseFile(bytes, name, { ...options, decimal: ',' });
  } catch (error) {
    if (error instanceof LapackError) return undefined;
    throw error;
  }
}

/** A matrix to compute with. Its faults are told by file, row and column, where the library would say A[i][j]. */
export async function readOperand(path: string, flags: InputFlags, needs: Needs = {}): Promise<Input> {
  const { square, full, model } = needs;
  const input = await readInput(path, flags, needs);
  const { matrix: a, name } = input;
  if (square !== undefined && a.rows !== a.cols) {
    throw usageError(
      `the matrix must be square, but ${name} has ${counted(a.rows, 'row')} and ${counted(a.cols, 'column')}${square}`,
    );
  }
  const entries = a.rows * a.cols;
  if (full && entries > (flags.maxElements ?? MAX_ELEMENTS)) {
    const message = `${name} is a band, but this command needs all its ${entries} entries. If they fit in memory, pass --max-elements ${entries}`;
    throw new LapackError('ERR_TOO_LARGE', message);
  }
  // A regression looks only at the columns that it uses.
  if (!model) checkFinite(input);
  return input;
}

/** Refuses the first entry that is NaN or infinite, or that at `entry`. */
export function checkFinite({ matrix: a, name, nonFinite, order }: Input, advice = '', entry?: [number, number]): void {
  let k = 0;
  while (!entry && k < a.data.length && Number.isFinite(a.data[k])) k++;
  if (k === a.data.length) return;
  const [i, j] = entry ?? entryAt(a, Math.floor(k / widthOf(a.dtype)));
  const place = nonFinite && !entry ? `, line ${nonFinite.line}, column ${nonFinite.column}` : '';
  const where = `row ${(order?.[i] ?? i) + 1}, column ${(order?.[j] ?? j) + 1}`;
  const value = a.get(i, j);
  const shown = typeof value === 'number' ? value : formatNumber(value);
  throw new LapackError(
    'ERR_NON_FINITE',
    `${name}${place}: the entry in ${where} of the matrix is ${shown}, but must be finite${advice}`,
  );
}

function entryAt(a: Matrix | BandMatrix, element: number): [number, number] {
  const stride = isBand(a) ? a.kl + a.ku + 1 : (a as Matrix).layout === 'col' ? a.rows : a.cols;
  const [minor, major] = [element % stride, Math.floor(element / stride)];
  if (isBand(a)) return [minor + major - a.ku, major];
  return (a as Matrix).layout === 'col' ? [minor, major] : [major, minor];
}
