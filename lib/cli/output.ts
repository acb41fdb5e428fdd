// Where results go: standard output, or files.
import { once } from 'node:events';
import type { Complex } from '../arrays.js';
import { writeAtomically } from '../io/atomic.js';
import { entriesOf } from '../io/entries.js';
import { fileTypeOf } from '../io/extensions.js';
import { jsonNumber, jsonPieces } from '../io/json/write.js';
import type { WriteOptions } from '../io/options.js';
import { encode, inChunks, outputFormat, writeMatrix } from '../io/write.js';
import { BandMatrix } from '../matrix/band-matrix.js';
import { ComplexVector } from '../matrix/complex-vector.js';
import { Matrix } from '../matrix/matrix.js';
import type { MatrixLike, VectorLike } from '../matrix/types.js';
import { usageError } from './failure.js';
import type { OutputFlags } from './flags.js';
import { withProgress } from './progress.js';

type Values = MatrixLike | VectorLike | readonly (number | Complex)[];

/** How a result looks as CSV. The other formats have no place for it. */
type Style = Pick<WriteOptions, 'columnNames' | 'rowNames' | 'delimiter' | 'decimal'>;

const toFile = (output: string | undefined): output is string => output !== undefined && output !== '-';

/** Refuses, before the work is done, a result that would have nowhere to go. */
export function checkOutput({ output, to, json }: OutputFlags, ...others: (string | undefined)[]): void {
  if (toFile(output)) outputFormat(output, to);
  else if (json && to) throw usageError('--json and --to both ask for standard output; add -o FILE');
  else if (to === 'npy' && process.stdout.isTTY) throw usageError('.npy is binary; add -o FILE, or redirect it');
  for (const path of others) if (path !== undefined) outputFormat(path);
}

/** Gives `values` to the file or to standard output, and with `--json` prints `whole`. */
export async function emit(flags: OutputFlags, values: Values, whole: unknown, style: Style = {}): Promise<void> {
  const { output, to, json } = flags;
  const format = to ?? (toFile(output) ? fileTypeOf(output).format : 'csv');
  const options = { ...(format === 'csv' && style), format };
  if (toFile(output)) await saveMatrix(output, values, options);
  else if (!json) await print(encode(entriesOf(values), format ?? 'csv', options));
  if (json) await printJson(whole);
}

export async function print(chunks: Iterable<string | Uint8Array>): Promise<void> {
  for (const chunk of chunks) if (!process.stdout.write(chunk)) await once(process.stdout, 'drain');
}

export const printJson = (value: unknown): Promise<void> => print(inChunks(piecesOf(value), '\n'));

function* piecesOf(value: unknown): Generator<string> {
  if (typeof value === 'number') yield jsonNumber(value);
  else if (
    value instanceof Matrix ||
    value instanceof BandMatrix ||
    value instanceof ComplexVector ||
    ArrayBuffer.isView(value)
  ) {
    yield* jsonPieces(entriesOf(value));
  } else if (typeof value !== 'object' || value === null || Array.isArray(value)) yield JSON.stringify(value);
  else {
    yield '{';
    const fields = Object.entries(value).filter(([, field]) => field !== undefined);
    for (const [k, [key, field]] of fields.entries()) {
      yield `${k > 0 ? ',' : ''}${JSON.stringify(key)}:`;
      yield* piecesOf(field);
    }
    yield '}';
  }
}

export const saveMatrix = (path: string, values: Values, options?: WriteOptions): Promise<void> =>
  saving(path, (signal) => writeMatrix(path, values as MatrixLike, { ...options, signal }));

export const saveText = (path: string, chunks: Iterable<string>): Promise<void> =>
  saving(path, (signal) => writeAtomically(path, chunks, signal));

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** While a file is written, a signal first has the unfinished copy removed, and then takes its usual course. */
async function saving(path: string, write: (signal: AbortSignal) => Promise<void>): Promise<void> {
  const controller = new AbortController();
  const abort = (name: NodeJS.Signals): void => controller.abort(name);
  for (const name of SIGNALS) process.once(name, abort);
  try {
    await withProgress(`Writing ${path}`, () => write(controller.signal));
  } finally {
    for (const name of SIGNALS) process.off(name, abort);
    if (controller.signal.aborted) process.kill(process.pid, controller.signal.reason);
  }
}
