import { randomBytes } from 'node:crypto';
import { constants, createWriteStream, type Stats } from 'node:fs';
import { access, open, readlink, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { throwIfAborted } from '../call/signal.js';
import { fileError } from './errors.js';

type Chunks = Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>;

/** Writes a new file beside `path` and renames it, so that `path` is at all times the old file or all of the new. */
export async function writeAtomically(path: string, chunks: Chunks, signal?: AbortSignal): Promise<void> {
  try {
    throwIfAborted(signal);
    const old = await stat(path).catch(() => undefined);
    // A device or a pipe, such as /dev/stdout, cannot be replaced.
    if (old && !old.isFile()) await pipeline(chunks, createWriteStream(path), signal ? { signal } : {});
    else await replace(await targetOf(path), old, chunks, signal);
  } catch (error) {
    throw signal?.aborted ? signal.reason : fileError(error, 'write', path);
  }
}

/** The file that a symbolic link points to, also if that is yet to be made. */
async function targetOf(path: string): Promise<string> {
  try {
    return await realpath(path);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
    const link = await readlink(path).catch(() => undefined);
    return link === undefined ? path : resolve(dirname(path), link);
  }
}

async function replace(path: string, old: Stats | undefined, chunks: Chunks, signal?: AbortSignal): Promise<void> {
  // Renaming would get round a file's protection from writing.
  if (old) await access(path, constants.W_OK);
  const temporary = join(dirname(path), `.lapack-native-${randomBytes(6).toString('hex')}.tmp`);
  const file = await open(temporary, 'wx');
  try {
    try {
      if (old) await file.chmod(old.mode);
      await writeFile(file, chunks, { signal });
      await file.sync();
    } finally {
      await file.close();
    }
    throwIfAborted(signal);
    await rename(temporary, path);
  } catch (error) {
    await rm(temporary, { force: true });
    throw error;
  }
}
