// Matrices from the files that a command is given.
import { LapackError } from '../error.js';
import { MAX_ELEMENTS } from '../io/limits.js';
import { checked, PARSE_RULES, type ParseOptions, type Table } from '../io/options.js';
import { parseFile } from '../io/read.js';
import { readBytes, type Source, sourceName } from '../io/source.js';
import { counted } from '../io/wording.js';
import { isBand } from '../matrix/band.js';
import type { BandMatrix } from '../matrix/band-matrix.js';
import type { ComplexVector } from '../matrix/complex-vector.js';
import { createData, realOf, widthOf } from '../matrix/dtype.js';
import { Matrix } from '../matrix/matrix.js';
import { toVector } from '../matrix/output.js';
import { usageError } from './failure.js';
import { type InputFlags, secondFileFlags } from './flags.js';
import { clearProgress, showProgress, withProgress } from './progress.js';
import { asFlags, note } from './report.js';

export interface Input extends Table {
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

function parseOptions({ columns, ...flags }: InputFlags): ParseOptions {
  const known = Object.entries(flags).filter(([key]) => key in PARSE_RULES);
  const places = columns?.map((key) => (/^[1-9]\d{0,2}$/.test(key) ? Number(key) - 1 : key));
  return checked<ParseOptions>('lapack-native', { ...Object.fromEntries(known), columns: places }, PARSE_RULES);
}

/** Any matrix, as its file has it. `first` is the file before it on the command line. */
export async function readInput(path: string, flags: InputFlags, first?: Input): Promise<Input> {
  const options = parseOptions(first ? secondFileFlags(flags) : flags);
  const prefix = first ? 'b-' : '';
  const source = sourceOf(path);
  const name = sourceName(source);
  const reading = () => readBytes(source, options);
  const bytes = await (path === '-' && process.stdin.isTTY ? reading() : withProgress(`Reading ${name}`, reading));
  if (bytes.length > LARGE_FILE) showProgress(`Reading ${name}...`);
  try {
    const table =
      (first?.decimal === ',' && withDecimalCommas(bytes, name, options)) || parseFile(bytes, name, options);
    for (const notice of table.notices) note(`${name}: ${asFlags(notice, prefix)}`);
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
function withDecimalCommas(bytes: Uint8Array, name: string, options: ParseOptions): Table | undefined {
  if (options.decimal || options.delimiter || bytes.includes(POINT)) return undefined;
  try {
    return parseFile(bytes, name, { ...options, decimal: ',' });
  } catch (error) {
    if (error instanceof LapackError) return undefined;
    throw error;
  }
}

interface Needs {
  /** If the matrix must be square, what to add to the message when it is not. */
  square?: string;
  /** Whether the command works on all entries, also of a band. */
  full?: boolean;
  first?: Input;
}

/** A matrix to compute with. Its faults are told by file, row and column, where the library would say A[i][j]. */
export async function readOperand(
  path: string,
  flags: InputFlags,
  { square, full, first }: Needs = {},
): Promise<Input> {
  const input = await readInput(path, flags, first);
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
  for (let k = 0; k < a.data.length; k++) {
    if (Number.isFinite(a.data[k])) continue;
    const [i, j] = entryAt(a, Math.floor(k / widthOf(a.dtype)));
    const message = `${name}: the entry in row ${i + 1}, column ${j + 1} of the matrix is ${a.data[k]}, but must be finite`;
    throw new LapackError('ERR_NON_FINITE', message);
  }
  return input;
}

function entryAt(a: Matrix | BandMatrix, element: number): [number, number] {
  const stride = isBand(a) ? a.kl + a.ku + 1 : (a as Matrix).layout === 'col' ? a.rows : a.cols;
  const [minor, major] = [element % stride, Math.floor(element / stride)];
  if (isBand(a)) return [minor + major - a.ku, major];
  return (a as Matrix).layout === 'col' ? [minor, major] : [major, minor];
}

/** Ones, in the precision of `a`. */
export const onesFor = (a: Matrix | BandMatrix): Vector => createData(realOf(a.dtype), a.rows).fill(1);

/** The right-hand side for `a`: a vector if the file has one column, or one row that fits. */
export async function readRightSide(path: string | undefined, flags: InputFlags, a: Input): Promise<Vector | Matrix> {
  if (path === undefined) {
    note('no right-hand side was given, so b is all ones');
    return onesFor(a.matrix);
  }
  const { matrix, name } = await readOperand(path, flags, { full: true, first: a });
  const { rows } = a.matrix;
  const isRow = matrix.rows === 1 && matrix.cols === rows && rows > 1;
  if (matrix.rows !== rows && !isRow) {
    throw usageError(
      `${a.name} has ${counted(rows, 'row')}, so the right-hand side needs as many, but ${name} has ${matrix.rows}`,
    );
  }
  if (isRow) note(`${name}: took its one row as a column`);
  const b = matrix instanceof Matrix ? matrix : Matrix.from(matrix);
  return isRow || b.cols === 1 ? toVector(b.data, b.dtype) : b;
}
