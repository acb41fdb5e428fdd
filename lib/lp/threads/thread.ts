import { pathToFileURL } from 'node:url';
import { Worker } from 'node:worker_threads';
import { packageFile } from '../../backend/package-root.js';
import { LapackError } from '../../error.js';
import type { Operations, Reply } from '../worker.js';

function failure(cause: unknown): LapackError {
  // The WebAssembly build of HiGHS has no exceptions, and aborts when it cannot allocate.
  if (/out of memory|memory limit|allocation failed|Aborted\(/i.test(String(cause))) {
    return new LapackError('ERR_TOO_LARGE', `the linear program needs more memory than a worker has (${cause})`, {
      cause,
    });
  }
  return new LapackError('ERR_BACKEND', `the worker thread for linear programs failed: ${cause}`, { cause });
}

/** A worker thread, whose operations can be called one at a time. */
export class Thread {
  readonly worker: Worker;
  private pending?: { resolve(value: never): void; reject(reason: unknown): void };
  private ended?: { reason: unknown };

  constructor() {
    try {
      // The flags of this process, such as --input-type or --import, are not meant for the worker.
      this.worker = new Worker(pathToFileURL(packageFile('dist', 'lp-worker.cjs')), { execArgv: [] });
    } catch (error) {
      throw failure(error);
    }
    this.worker.on('message', (reply: Reply) => {
      if ('failure' in reply) this.end(failure(reply.failure));
      else this.pending?.resolve(reply.value as never);
    });
    this.worker.on('error', (error) => this.end(failure(error)));
    this.worker.on('exit', (code) => this.end(failure(`it exited with code ${code}`)));
  }

  get alive(): boolean {
    return this.ended === undefined;
  }

  call<Name extends keyof Operations>(
    name: Name,
    ...args: Parameters<Operations[Name]>
  ): Promise<Awaited<ReturnType<Operations[Name]>>> {
    return new Promise((resolve, reject) => {
      if (this.ended) return reject(this.ended.reason);
      this.pending = { resolve, reject };
      this.worker.postMessage({ name, args });
    });
  }

  /** Stops the thread, even in the middle of a solve. Its calls reject with `reason`. */
  end(reason?: unknown): void {
    if (this.ended) return;
    this.ended = { reason };
    this.pending?.reject(reason);
    this.worker.terminate();
  }
}
