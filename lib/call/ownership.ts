import { addon } from '../backend/addon.js';
import { LapackError } from '../error.js';

/** The error for an array that an unsettled job is using. */
export function ownedError(argument: string, routine?: string): LapackError {
  const message =
    `${routine ? `${routine}: ` : ''}${argument} shares memory with an array that an asynchronous call is still ` +
    'using. Await that call first, or give this one a copy.';
  return new LapackError('ERR_BUFFER_OWNERSHIP', message, { routine, argument });
}

function isDetached(array: ArrayBufferView): boolean {
  // V8 inlines the length of a typed array, and not its length in bytes.
  if ((array as Uint8Array).length > 0 || array.byteLength > 0) return false;
  try {
    new Uint8Array(array.buffer, 0, 0);
    return false;
  } catch {
    return true;
  }
}

let sharing = false;

/** From now on, jobs may own ordinary memory of this thread. */
export function noteJob(): void {
  sharing = true;
}

/** Refuses an array that is detached, or that a job writes. For code that is about to read it in JavaScript. */
export function assertAvailable(array: ArrayBufferView, argument: string, routine?: string): void {
  if (isDetached(array)) {
    const message = `${routine ? `${routine}: ` : ''}the buffer of ${argument} has been detached or transferred.`;
    throw new LapackError('ERR_BUFFER_OWNERSHIP', message, { routine, argument });
  }
  if (sharing && addon().isOwned(array)) throw ownedError(argument, routine);
}
