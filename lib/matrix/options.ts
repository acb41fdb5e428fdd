// Checks of the options and small arguments of the high-level functions.
import { typedArrayName } from '../arrays.js';
import { describe, LapackError } from '../error.js';

/** ERR_INVALID_ARGUMENT, with the message "`argument` `complaint`". */
export function invalid(argument: string, complaint: string): LapackError {
  return new LapackError('ERR_INVALID_ARGUMENT', `${argument} ${complaint}`, { argument });
}

function list(values: readonly unknown[], conjunction: string): string {
  const words = values.map(describe);
  return words.length < 2 ? words.join('') : `${words.slice(0, -1).join(', ')} ${conjunction} ${words.at(-1)}`;
}

/** The options of a function that has none. They are checked all the same. */
export type NoOptions = Record<string, never>;

const NO_OPTIONS = Object.freeze({});

/** The options of the function `routine`, or an empty object. Any key that is not among `keys` is an error. */
export function checkOptions<O extends object>(
  routine: string,
  options: O | undefined,
  keys: readonly (keyof O & string)[],
): Partial<O> {
  if (options === undefined) return NO_OPTIONS;
  if (typeof options !== 'object' || options === null || Array.isArray(options) || typedArrayName(options)) {
    const message = `the options of ${routine} must be an object, but got ${describe(options)}`;
    throw new LapackError('ERR_INVALID_ARGUMENT', message, { routine, argument: 'options' });
  }
  for (const key in options) {
    if (keys.includes(key) || (key === 'signal' && options[key] === undefined)) continue;
    const known = keys.length === 0 ? 'it takes none' : `it takes ${list(keys, 'and')}`;
    if ('rows' in options && 'data' in options) {
      const message = `${routine} got a matrix in the place of its options, of which ${known}`;
      throw new LapackError('ERR_INVALID_ARGUMENT', message, { routine, argument: 'options' });
    }
    const message = `${routine} has no option '${key}': ${key === 'signal' ? 'only an .async call can be aborted' : known}`;
    throw new LapackError('ERR_INVALID_ARGUMENT', message, { routine, argument: key });
  }
  return options;
}

/** `value` if it is one of `choices`, and the first of them if it is left out. */
export function choice<const C>(name: string, value: unknown, choices: readonly C[]): C {
  if (value === undefined) return choices[0];
  if (choices.includes(value as C)) return value as C;
  throw invalid(name, `must be ${list(choices, 'or')}, but got ${describe(value)}`);
}

export function checkSize(name: string, value: unknown): number {
  if (Number.isSafeInteger(value) && (value as number) >= 0) return value as number;
  throw invalid(name, `must be an integer from 0, but got ${describe(value)}`);
}

export function checkIndex(name: string, value: number, length: number): void {
  if (Number.isInteger(value) && value >= 0 && value < length) return;
  throw invalid(name, `must be an integer with 0 ≤ ${name} < ${length}, but got ${describe(value)}`);
}
