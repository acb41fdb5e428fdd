// The one place where files and streams are read.
import { type FileHandle, open } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { allocate } from '../call/allocate.js';
import { throwIfAborted } from '../call/signal.js';
import { describe, LapackError } from '../error.js';
import { decompress } from './archive/gzip.js';
import { fileError } from './errors.js';
import { checkBytes, MAX_BYTES } from './limits.js';

/** Where data comes from: a path, a `file:` URL, or a stream of bytes such as `process.stdin`. */
export type Source = string | URL | AsyncIterable<Uint8Array | string>;

interface SourceOptions {
  maxBytes?: number | undefined;
  signal?: AbortSignal | undefined;
}

const CHUNK = 2 ** 24;

/** All the bytes of a source, decompressed if they are gzipped. */
export async function readBytes(source: Source, { maxBytes, signal }: SourceOptions = {}): Promise<Uint8Array> {
  const name = sourceName(source);
  const limit = maxBytes ?? MAX_BYTES;
  try {
    throwIfAborted(signal);
    const stored = isStream(source) ? await readStream(source, limit, signal) : await readPath(name, limit, signal);
    const bytes = await decompress(stored, maxBytes);
    throwIfAborted(signal);
    return bytes;
  } catch (error) {
    throw signal?.aborted ? signal.reason : fileError(error, 'read', name);
  }
}

/** What messages call a source. */
export function sourceName(source: Source): string {
  if (!isStream(source)) return toPath(source);
  const { fd, path } = source as { fd?: unknown; path?: unknown };
  if (typeof path === 'string') return path;
  return fd === 0 ? 'standard input' : 'the stream';
}

/** The path that a caller gave as a string or as a `file:` URL. */
export function toPath(path: unknown): string {
  // Not `instanceof`: under jsdom there are two classes of URL.
  const { protocol, href } = Object(path) as Partial<URL>;
  if (protocol === 'file:' && typeof href === 'string') return fileURLToPath(href);
  if (typeof path === 'string' && path !== '' && !path.includes('\0')) return path;
  throw new LapackError(
    'ERR_INVALID_ARGUMENT',
    `path must be a file's name or a file: URL, but got ${describe(path)}`,
    {
      argument: 'path',
    },
  );
}

function isStream(source: unknown): source is AsyncIterable<Uint8Array | string> {
  return typeof source === 'object' && source !== null && Symbol.asyncIterator in source;
}

async function readPath(path: string, limit: number, signal: AbortSignal | undefined): Promise<Uint8Array> {
  const file = await open(path);
  try {
    const stats = await file.stat();
    // Pipes and the files of /proc do not know their size.
    if (!stats.isFile() || stats.size === 0) {
      return await readStream(file.createReadStream({ autoClose: false }), limit, signal);
    }
    checkBytes(stats.size, limit);
    return await readInto(allocate(Uint8Array, stats.size), file, signal);
  } finally {
    await file.close();
  }
}

async function readInto(bytes: Uint8Array, file: FileHandle, signal: AbortSignal | undefined): Promise<Uint8Array> {
  let length = 0;
  while (length < bytes.length) {
    throwIfAborted(signal);
    const { bytesRead } = await file.read(bytes.subarray(length, length + CHUNK));
    if (bytesRead === 0) break;
    length += bytesRead;
  }
  return bytes.subarray(0, length);
}

async function readStream(
  stream: AsyncIterable<Uint8Array | string>,
  limit: number,
  signal: AbortSignal | undefined,
): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of stream) {
    throwIfAborted(signal);
    if (typeof chunk !== 'string' && !ArrayBuffer.isView(chunk)) {
      throw new LapackError('ERR_INVALID_ARGUMENT', `a stream must give bytes or text, but gave ${describe(chunk)}`);
    }
    const bytes = typeof chunk === 'string' ? Buffer.from(chunk) : chunk;
    length += bytes.length;
    checkBytes(length, limit);
    chunks.push(bytes);
  }
  return Buffer.concat(chunks, length);
}
