import { types } from 'node:util';
import type { DType } from '../arrays.js';
import { describe } from '../error.js';
import { isBand } from '../matrix/band.js';
import type { BandMatrix } from '../matrix/band-matrix.js';
import { cast, castBand } from '../matrix/cast.js';
import { matrixOrBandOf } from '../matrix/input.js';
import type { Matrix } from '../matrix/matrix.js';
import { invalid } from '../matrix/options.js';
import { toBandMatrix, toMatrix } from '../matrix/output.js';
import { decompressSync } from './archive/gzip.js';
import { inFile } from './errors.js';
import { fileTypeOf } from './extensions.js';
import { parseAny } from './formats.js';
import { checkBytes } from './limits.js';
import {
  checked,
  type Format,
  PARSE_RULES,
  type ParseOptions,
  READ_RULES,
  type ReadOptions,
  type Table,
} from './options.js';
import type { Parsed, Reading, Remark } from './reading.js';
import { readBytes, type Source, sourceName } from './source.js';

/** The content of a file. */
export type Content = string | ArrayBufferView | ArrayBufferLike;

/**
 * Reads a matrix from a file or a stream, in any of the formats, gzipped or not. A vector is one column.
 *
 * @example
 * ```js
 * import { readMatrix, writeMatrix } from 'lapack-native/io';
 *
 * await writeMatrix('a.npy', [[1, 2], [3, 4]]);
 * console.log((await readMatrix('a.npy')).get(1, 0)); // 3
 * ```
 */
export async function readMatrix<D extends DType = DType>(
  source: Source,
  options?: ReadOptions<D>,
): Promise<Matrix<NoInfer<D>> | BandMatrix<NoInfer<D>>> {
  return (await load(source, checked('readMatrix', options, READ_RULES))).matrix;
}

/**
 * As {@link readMatrix}, with the names of the rows and columns, and notices of what was skipped.
 *
 * @example
 * ```js
 * import { readTable, writeMatrix } from 'lapack-native/io';
 *
 * await writeMatrix('heights.csv', [[0, 1.1], [1, 2.9]], { columnNames: ['time', 'height'] });
 * const { matrix, columnNames } = await readTable('heights.csv');
 * console.log(columnNames, matrix.rows); // ['time', 'height'] and 2
 * ```
 */
export async function readTable<D extends DType = DType>(
  source: Source,
  options?: ReadOptions<D>,
): Promise<Table<NoInfer<D>>> {
  return load(source, checked('readTable', options, READ_RULES));
}

/**
 * As {@link readMatrix}, from content that is in memory.
 *
 * @example
 * ```js
 * import { parseMatrix } from 'lapack-native/io';
 *
 * console.log(parseMatrix('1,2\n3,4\n').toArray()); // [[1, 2], [3, 4]]
 * ```
 */
export function parseMatrix<D extends DType = DType>(
  content: Content,
  options?: ParseOptions<D>,
): Matrix<NoInfer<D>> | BandMatrix<NoInfer<D>> {
  return unpack(content, checked('parseMatrix', options, PARSE_RULES)).matrix;
}

/**
 * As {@link readTable}, from content that is in memory.
 *
 * @example
 * ```js
 * import { parseTable } from 'lapack-native/io';
 *
 * const { matrix, columnNames } = parseTable('time,height\n0,1.1\n1,2.9\n');
 * console.log(columnNames, matrix.get(1, 1)); // ['time', 'height'] and 2.9
 * ```
 */
export function parseTable<D extends DType = DType>(content: Content, options?: ParseOptions<D>): Table<NoInfer<D>> {
  return unpack(content, checked('parseTable', options, PARSE_RULES));
}

async function load<D extends DType>(source: Source, options: ReadOptions<D>): Promise<Table<D>> {
  return tableOf(parseFile(await readBytes(source, options), sourceName(source), options), options);
}

/** All that is known of a file. */
export type Read = Parsed & { remarks: Remark[] };

/** The table in the bytes of `file`, which are decompressed already. */
export function parseFile(bytes: Uint8Array, file: string, options: Reading): Read {
  try {
    return withRemarks(bytes, options, fileTypeOf(file).format);
  } catch (error) {
    throw inFile(error, file);
  }
}

function unpack<D extends DType>(content: Content, options: ParseOptions<D>): Table<D> {
  const bytes = bytesOf(content);
  if (options.maxBytes !== undefined) checkBytes(bytes.length, options.maxBytes);
  if (typeof content === 'string') return tableOf(withRemarks(bytes, { ...options, encoding: undefined }), options);
  return tableOf(withRemarks(decompressSync(bytes, options.maxBytes), options), options);
}

function bytesOf(content: Content): Uint8Array {
  if (typeof content === 'string') return Buffer.from(content);
  const isView = ArrayBuffer.isView(content);
  if (!isView && !types.isAnyArrayBuffer(content)) {
    throw invalid('content', `must be a string or bytes, but got ${describe(content)}`);
  }
  const buffer = isView ? content.buffer : content;
  // A detached buffer has no length, and no view of it can be made.
  if (buffer.byteLength === 0) return new Uint8Array();
  return new Uint8Array(buffer, isView ? content.byteOffset : 0, content.byteLength);
}

function withRemarks(bytes: Uint8Array, options: Reading, named?: Format): Read {
  const remarks: Remark[] = [];
  const onNotice = (notice: string) => remarks.push({ notice });
  const onWarning = (notice: string, wayOut = '') => remarks.push({ notice, warning: notice + wayOut });
  return { ...parseAny(bytes, { ...options, onNotice, onWarning }, named), remarks };
}

function ofType<D extends DType>(matrix: Matrix | BandMatrix, dtype: D | undefined): Table<D>['matrix'] {
  if (dtype === undefined || dtype === matrix.dtype) return matrix as Table<D>['matrix'];
  const a = matrixOrBandOf(matrix, 'matrix');
  return isBand(a) ? toBandMatrix(castBand(a, dtype, 'matrix')) : toMatrix(cast(a, dtype, 'matrix'));
}

function tableOf<D extends DType>(
  { remarks, places, levels, nonFinite, order, ...table }: Read,
  { onNotice, dtype }: ParseOptions<D>,
): Table<D> {
  const matrix = ofType(table.matrix, dtype);
  const notices = remarks.map(({ notice }) => notice);
  const warnings = remarks.flatMap(({ warning }) => warning ?? []);
  for (const notice of notices) onNotice?.(notice);
  return { ...table, matrix, notices, ...(warnings.length > 0 && { warnings }) };
}
