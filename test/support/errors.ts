import { type ErrorCode, LapackError } from 'lapack-native';
import { expect } from 'vitest';

/** The `LapackError` that `call` must throw. */
export function refusal(call: () => unknown): LapackError {
  try {
    call();
  } catch (error) {
    if (error instanceof LapackError) return error;
    throw error;
  }
  throw new Error('Nothing was thrown.');
}

export function expectError(call: () => unknown, code: ErrorCode, message?: RegExp): void {
  const error = refusal(call);
  expect(error).toMatchObject({ code });
  if (message) expect(error.message).toMatch(message);
}

/** Expects the call to be refused for this argument. */
export function expectRefusal(call: () => unknown, argument: string, code: ErrorCode = 'ERR_INVALID_ARGUMENT'): void {
  expect(refusal(call)).toMatchObject({ code, argument });
}
