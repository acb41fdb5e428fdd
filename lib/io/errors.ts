// Parsers know the line and the cell, and their callers know the file: a message gets its place in two steps.
import { getSystemErrorMap } from 'node:util';
import { LapackError } from '../error.js';

/** An `ERR_PARSE`, with its place where it has one. */
export function parseError(message: string, line?: number, column?: number): LapackError {
  const place = line === undefined ? '' : `line ${line}${column === undefined ? '' : `, column ${column}`}: `;
  return new LapackError('ERR_PARSE', place + message, { line, column });
}

/** The same error with the file's name in front. Anything that is not a `LapackError` is returned as it is. */
export function inFile(error: unknown, file: string): unknown {
  if (!(error instanceof LapackError) || error.file !== undefined) return error;
  const { code, message, line, column, argument, cause } = error;
  const joint = line === undefined ? ':' : ',';
  return new LapackError(code, `${file}${joint} ${message}`, { file, line, column, argument, cause });
}

/** The operating system's refusal as a `LapackError`, whose `cause` it is. Anything else is returned as it is. */
export function fileError(error: unknown, verb: 'read' | 'write', file: string): unknown {
  const { errno, syscall, code } = (error ?? {}) as NodeJS.ErrnoException;
  if (errno === undefined || syscall === undefined) return inFile(error, file);
  const reason = code === 'EISDIR' ? 'it is a folder' : (getSystemErrorMap().get(errno)?.[1] ?? code);
  return new LapackError('ERR_INVALID_ARGUMENT', `cannot ${verb} ${file}: ${reason}`, { file, cause: error });
}
