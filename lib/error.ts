import { typedArrayName } from './arrays.js';

/** What kind of failure a {@link LapackError} reports. */
export type ErrorCode =
  | 'ERR_INVALID_ARGUMENT'
  | 'ERR_BUFFER_OWNERSHIP'
  | 'ERR_NON_FINITE'
  | 'ERR_SINGULAR'
  | 'ERR_NOT_POSITIVE_DEFINITE'
  | 'ERR_NOT_SYMMETRIC'
  | 'ERR_NO_CONVERGENCE'
  | 'ERR_NOT_VERIFIED'
  | 'ERR_TOO_LARGE'
  | 'ERR_UNSUPPORTED'
  | 'ERR_BACKEND'
  | 'ERR_PARSE';

/** The fields that an error carries where they apply. */
export type ErrorDetails = Partial<
  Pick<LapackError, 'routine' | 'argument' | 'rcond' | 'minor' | 'file' | 'line' | 'column' | 'cause'>
>;

/** Every installed copy of this package marks its errors with the same symbol. */
const BRAND = Symbol.for('lapack-native.LapackError');

/** A subclass inherits this, and must still be told from its siblings. */
function hasInstance(this: { prototype: object }, value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  if (Object.prototype.isPrototypeOf.call(this.prototype, value)) return true;
  return Object.hasOwn(this.prototype, BRAND) && value !== this.prototype && BRAND in value;
}

/**
 * The one class of error that this package throws. `instanceof` also knows those of another installed copy.
 *
 * @example
 * ```js
 * import { LapackError, solve } from 'lapack-native';
 *
 * try {
 *   solve([[1, 2], [2, 4]], [1, 1]);
 * } catch (error) {
 *   if (!(error instanceof LapackError)) throw error;
 *   console.log(error.code); // ERR_SINGULAR
 * }
 * ```
 */
export class LapackError extends Error {
  readonly code: ErrorCode;
  /** The routine or function that was called. */
  declare readonly routine?: string;
  /** The argument at fault. */
  declare readonly argument?: string;
  /** The estimated reciprocal condition number of a matrix that was refused as singular. */
  declare readonly rcond?: number;
  /** The order of the first leading minor that is not positive definite. */
  declare readonly minor?: number;
  /** The file that could not be read or written. */
  declare readonly file?: string;
  /** The line of the file, counted from 1. */
  declare readonly line?: number;
  /** The cell of that line, counted from 1. */
  declare readonly column?: number;

  constructor(code: ErrorCode, message: string, { cause, ...fields }: ErrorDetails = {}) {
    super(message, cause === undefined ? undefined : { cause });
    this.code = code;
    for (const [key, value] of Object.entries(fields)) if (value !== undefined) Object.assign(this, { [key]: value });
  }

  static {
    LapackError.prototype.name = 'LapackError';
    Object.defineProperty(LapackError.prototype, BRAND, { value: true });
    Object.defineProperty(LapackError, Symbol.hasInstance, { value: hasInstance });
  }
}

/** A short description of any value, for the "but got …" of a message. It runs none of the value's own code. */
export function describe(value: unknown): string {
  if (typeof value === 'string') return `'${value.length > 40 ? `${value.slice(0, 40)}…` : value}'`;
  if (typeof value === 'bigint') return `the BigInt ${value}n`;
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  if (Array.isArray(value)) return 'an Array';
  const name = typedArrayName(value);
  return name === undefined ? 'an object' : `${name.startsWith('I') ? 'an' : 'a'} ${name}`;
}
