import { CommanderError } from 'commander';
import { type ErrorCode, LapackError } from '../error.js';
import { fileError } from '../io/errors.js';
import { asFlags, say } from './report.js';

export const UNTRUSTED = 1;
const BAD_INPUT = 2;
/** EX_SOFTWARE of sysexits.h: a fault of this program must not look like a singular matrix. */
const OWN_FAULT = 70;

const NO_ANSWER: ErrorCode[] = ['ERR_SINGULAR', 'ERR_NOT_VERIFIED', 'ERR_NO_CONVERGENCE', 'ERR_NOT_POSITIVE_DEFINITE'];

/** A mistake in the arguments that only a command can see. */
export function usageError(message: string): LapackError {
  return new LapackError('ERR_INVALID_ARGUMENT', message);
}

/** Says what went wrong and sets the exit status. `target` is what was being written, if the error is about that. */
export function fail(thrown: unknown, target?: string): void {
  const error = target === undefined ? thrown : fileError(thrown, 'write', target);
  if (error instanceof CommanderError) {
    // Commander has printed its message, or the help or the version.
    process.exitCode = error.exitCode === 0 ? 0 : BAD_INPUT;
  } else if (error instanceof LapackError) {
    say(`error: ${asFlags(error.message)}`);
    process.exitCode = NO_ANSWER.includes(error.code) ? UNTRUSTED : BAD_INPUT;
  } else {
    say(`error: this is a fault in lapack-native; please report it.\n${(error as Error)?.stack ?? error}`);
    process.exitCode = OWN_FAULT;
  }
}
