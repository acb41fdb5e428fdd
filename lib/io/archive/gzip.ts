import { promisify } from 'node:util';
import { constants, gunzip, gunzipSync } from 'node:zlib';
import { LapackError } from '../../error.js';
import { parseError } from '../errors.js';
import { formatBytes, MAX_BYTES } from '../limits.js';
import { expansionLimit, SUSPECT_RATIO } from './expansion.js';

const SAMPLE = 2 ** 13;

const isGzip = (bytes: Uint8Array): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;

/** The content of `bytes` if they are gzipped, else `bytes`. A `maxBytes` replaces the guard against bombs. */
export function decompressSync(bytes: Uint8Array, maxBytes?: number): Uint8Array {
  if (!isGzip(bytes)) return bytes;
  const options = zlibOptions(bytes, maxBytes);
  try {
    return gunzipSync(bytes, options);
  } catch (error) {
    throw explain(error, options.maxOutputLength);
  }
}

/** {@link decompressSync} off the main thread. */
export async function decompress(bytes: Uint8Array, maxBytes?: number): Promise<Uint8Array> {
  if (!isGzip(bytes)) return bytes;
  const options = zlibOptions(bytes, maxBytes);
  return promisify(gunzip)(bytes, options).catch((error) => {
    throw explain(error, options.maxOutputLength);
  });
}

function zlibOptions(bytes: Uint8Array, maxBytes: number | undefined): { maxOutputLength: number; chunkSize: number } {
  const suspect = bytes.length > SAMPLE && openingRatio(bytes) > SUSPECT_RATIO;
  const limit = expansionLimit(suspect ? 0 : bytes.length, maxBytes);
  // The last four bytes give the size, unless the file is cut short: believe them only where the opening agrees.
  if (suspect && new DataView(bytes.buffer, bytes.byteOffset).getUint32(bytes.length - 4, true) > limit) {
    throw tooLarge(limit);
  }
  return { maxOutputLength: limit, chunkSize: bytes.length > SAMPLE ? 2 ** 20 : 2 ** 14 };
}

function openingRatio(bytes: Uint8Array): number {
  try {
    return gunzipSync(bytes.subarray(0, SAMPLE), { finishFlush: constants.Z_SYNC_FLUSH }).length / SAMPLE;
  } catch (error) {
    throw explain(error, MAX_BYTES);
  }
}

function explain(error: unknown, limit: number): LapackError {
  const { code, message } = error as NodeJS.ErrnoException;
  if (code === 'ERR_BUFFER_TOO_LARGE') return tooLarge(limit);
  return parseError(`the gzip data is damaged or truncated (${message})`);
}

function tooLarge(limit: number): LapackError {
  return new LapackError(
    'ERR_TOO_LARGE',
    `the gzip data expands beyond the limit of ${formatBytes(limit)}. ` +
      'If you trust the file, decompress it first, or allow more with { maxBytes: N }',
  );
}
