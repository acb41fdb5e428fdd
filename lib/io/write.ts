import { pipeline } from 'node:stream';
import { createGzip } from 'node:zlib';
import { LapackError } from '../error.js';
import { isBand } from '../matrix/band.js';
import { invalid } from '../matrix/options.js';
import type { MatrixLike, VectorLike } from '../matrix/types.js';
import { writeAtomically } from './atomic.js';
import { csvPieces } from './csv/write.js';
import { type Entries, entriesOf } from './entries.js';
import { EXTENSIONS, fileTypeOf } from './extensions.js';
import { jsonPieces } from './json/write.js';
import { MAX_ELEMENTS } from './limits.js';
import { mtxPieces } from './mtx/write.js';
import { npyPieces } from './npy/write.js';
import { checked, type Format, WRITE_RULES, type WriteOptions } from './options.js';
import { toPath } from './source.js';
import { quote } from './wording.js';

/**
 * Writes a matrix or a vector in the format of the path's extension, gzipped if that ends in `.gz`. Every number reads
 * back exactly. If it fails, a file that was there stays as it was.
 *
 * @example
 * ```js
 * import { writeMatrix } from 'lapack-native/io';
 *
 * await writeMatrix('a.csv', [[1, 2], [3, 4]], { columnNames: ['x', 'y'] });
 * await writeMatrix('b.mtx.gz', [5, 6]);
 * ```
 */
export async function writeMatrix(
  path: string | URL,
  matrix: MatrixLike | VectorLike,
  options?: WriteOptions,
): Promise<void> {
  const given = checked('writeMatrix', options, WRITE_RULES);
  const file = toPath(path);
  const format = outputFormat(file, given.format);
  const { delimiter, gzip } = fileTypeOf(file);
  const chunks = encode(entriesOf(matrix, true), format, { ...given, delimiter: given.delimiter ?? delimiter });
  // A failure of the pipeline reaches the reader of its last stream.
  await writeAtomically(file, gzip ? pipeline(chunks, createGzip(), () => {}) : chunks, given.signal);
}

export function outputFormat(path: string, format = fileTypeOf(path).format): Format {
  if (format) return format;
  throw invalid('path', `must end in one of ${EXTENSIONS.join(', ')}, each also with .gz, but is ${quote(path)}`);
}

/** The content of a file, in chunks. */
export function encode(a: Entries, format: Format, options: WriteOptions): Iterable<string | Uint8Array> {
  if (format !== 'csv' && (options.columnNames || options.rowNames)) {
    throw invalid(
      options.columnNames ? 'columnNames' : 'rowNames',
      `needs CSV: the format '${format}' has no place for names`,
    );
  }
  if (format !== 'mtx' && isBand(a.stored) && a.rows * a.cols > MAX_ELEMENTS) {
    const message = `a band matrix of ${a.rows}×${a.cols} is too large to write in full, as '${format}' needs. Write it as .mtx`;
    throw new LapackError('ERR_TOO_LARGE', message);
  }
  if (format === 'npy') return npyPieces(a);
  if (format === 'json') return inChunks(jsonPieces(a), '\n');
  return inChunks(format === 'csv' ? csvPieces(a, options) : mtxPieces(a));
}

const CHUNK = 2 ** 16;

/** Joins small pieces of text into chunks that are worth a write. */
export function* inChunks(pieces: Iterable<string>, ending = ''): Generator<string> {
  let chunk = '';
  for (const piece of pieces) {
    chunk += piece;
    if (chunk.length < CHUNK) continue;
    yield chunk;
    chunk = '';
  }
  yield chunk + ending;
}
