import { types } from 'node:util';
import { describe } from '../error.js';
import type { BandMatrix } from '../matrix/band-matrix.js';
import type { Matrix } from '../matrix/matrix.js';
import { invalid } from '../matrix/options.js';
import { parseCsv } from './csv/read.js';
import { inFile, parseError } from './errors.js';
import { fileTypeOf } from './extensions.js';
import { decompressSync } from './gzip.js';
import { parseJson } from './json.js';
import { checkBytes } from './limits.js';
import { BANNER } from './mtx/header.js';
import { parseMtx } from './mtx/read.js';
import { isNpy } from './npy/header.js';
import { parseNpy } from './npy/read.js';
import {
  checked,
  type Format,
  PARSE_RULES,
  type Parsed,
  type ParseOptions,
  READ_RULES,
  type ReadOptions,
  type Table,
} from './options.js';
import { readBytes, type Source, sourceName } from './source.js';
import { stringOf, toUtf8 } from './text/encoding.js';

/** The content of a file. */
export type Content = string | ArrayBufferView | ArrayBufferLike;

/** Reads a matrix from a file or a stream, in any of the formats, gzipped or not. A vector is one column. */
export async function readMatrix(source: Source, options?: ReadOptions): Promise<Matrix | BandMatrix> {
  return (await load(source, checked('readMatrix', options, READ_RULES))).matrix;
}

/** As {@link readMatrix}, with the names of the rows and columns, and notices of what was skipped. */
export async function readTable(source: Source, options?: ReadOptions): Promise<Table> {
  return load(source, checked('readTable', options, READ_RULES));
}

/** As {@link readMatrix}, from content that is in memory. */
export function parseMatrix(content: Content, options?: ParseOptions): Matrix | BandMatrix {
  return unpack(content, checked('parseMatrix', options, PARSE_RULES)).matrix;
}

/** As {@link readTable}, from content that is in memory. */
export function parseTable(content: Content, options?: ParseOptions): Table {
  return unpack(content, checked('parseTable', options, PARSE_RULES));
}

async function load(source: Source, options: ReadOptions): Promise<Table> {
  return parseFile(await readBytes(source, options), sourceName(source), options);
}

/** The table in the bytes of `file`, which are decompressed already. */
export function parseFile(bytes: Uint8Array, file: string, options: ParseOptions): Table {
  try {
    return tableOf(bytes, options, fileTypeOf(file).format);
  } catch (error) {
    throw inFile(error, file);
  }
}

function unpack(content: Content, options: ParseOptions): Table {
  const bytes = bytesOf(content);
  if (options.maxBytes !== undefined) checkBytes(bytes.length, options.maxBytes);
  if (typeof content === 'string') return tableOf(bytes, { ...options, encoding: undefined });
  return tableOf(decompressSync(bytes, options.maxBytes), options);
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

function tableOf(bytes: Uint8Array, options: ParseOptions, named?: Format): Table {
  const notices: string[] = [];
  const parsed = parse(bytes, { ...options, onNotice: (notice) => notices.push(notice) }, named);
  for (const notice of notices) options.onNotice?.(notice);
  return { ...parsed, notices };
}

/** The caller's word on the format comes first, then the signs in the content, then the file's name. */
function parse(bytes: Uint8Array, options: ParseOptions, named: Format | undefined): Parsed {
  if (bytes.length === 0) throw parseError('it is empty');
  if ((options.format ?? (isNpy(bytes) ? 'npy' : named)) === 'npy') return parseNpy(bytes, options);
  const text = toUtf8(bytes, options);
  const opening = stringOf(text, 0, Math.min(text.length, 256));
  const shown = BANNER.test(opening)
    ? 'mtx'
    : /^\s*(?:\{\s*"|\[\s*(?:[-\d[\]{]|"(?:NaN|-?Inf)))/.test(opening)
      ? 'json'
      : undefined;
  const format = options.format ?? shown ?? named ?? 'csv';
  if (format === 'csv' && shown === 'mtx')
    throw parseError("this is Matrix Market, not CSV. Pass { format: 'mtx' }", 1);
  return (format === 'csv' ? parseCsv : format === 'mtx' ? parseMtx : parseJson)(text, options);
}
