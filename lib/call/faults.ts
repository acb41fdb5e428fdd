// The errors of a routine's arguments.
import type { Fault, Parameter } from '../backend/addon.js';
import { describe, type ErrorCode, LapackError } from '../error.js';
import { ownedError } from './ownership.js';

/** An argument of a routine. */
export interface Place {
  readonly routine: string;
  readonly name: string;
}

/** An error that says "routine: argument problem." */
export function argumentError({ routine, name }: Place, problem: string, code?: ErrorCode): LapackError {
  return new LapackError(code ?? 'ERR_INVALID_ARGUMENT', `${routine}: ${name} ${problem}.`, {
    routine,
    argument: name,
  });
}

/** An argument that is missing, or is not what is `needed`. */
export function unexpected(place: Place, needed: string, given: unknown): LapackError {
  const problem =
    given === undefined ? `is missing: it must be ${needed}` : `must be ${needed}, but got ${describe(given)}`;
  return argumentError(place, problem);
}

export function notAnObject(routine: string, given: unknown, keys: readonly string[]): LapackError {
  const message = `${routine} takes one object, with the keys ${keys.join(', ')}, but got ${describe(given)}.`;
  return new LapackError('ERR_INVALID_ARGUMENT', message, { routine });
}

// What the Fortran manual of the BLAS calls them, after the letter of the precision.
const FORTRAN_NAMES = new Map([
  ['a', 'alpha'],
  ['b', 'alpha'],
  ['x1', 'b1'],
  ['y1', 'b2'],
  ['param', 'p'],
]);

function adviceOn(name: string, keys: readonly string[]): string {
  const lower = name.toLowerCase();
  if (/^l?[ibrcsd]?work$/.test(lower)) return 'Workspace is allocated for you. ';
  if (lower === 'info') return 'It is in the result. ';
  if (lower === 'order' || lower === 'matrix_layout') return "For row-major data pass layout: 'row'. ";
  const bare = /^[sdcz](.*)$/.exec(lower)?.[1] ?? '';
  const meant = [lower, bare, FORTRAN_NAMES.get(bare)].find((key) => key !== undefined && keys.includes(key));
  return meant ? `Did you mean ${meant}? ` : '';
}

export function unknownKey(routine: string, name: string, keys: readonly string[]): LapackError {
  return argumentError({ routine, name }, `is not an argument. ${adviceOn(name, keys)}The keys are ${keys.join(', ')}`);
}

export function givenTwice(place: Place, usual: string): LapackError {
  return argumentError(place, `is another name for ${usual}, so pass only one of them`);
}

/** The backend found an argument illegal that the declaration let through. */
export function refusal(routine: string, by: string, position: number, argument?: string): LapackError {
  const inner = ` of ${by}, which it calls. Numbers that overflow or underflow on the way cause this: scale the data`;
  const what = argument ?? `argument ${position}${by === routine ? '' : inner}`;
  return new LapackError('ERR_INVALID_ARGUMENT', `${routine}: the backend refused ${what}.`, { routine, argument });
}

/** Words a fault that the addon reported. */
export function faultError(routine: string, parameters: readonly Parameter[], fault: Fault): LapackError {
  const place = { routine, name: parameters[fault.parameter]?.name };
  switch (fault.kind) {
    case 'overlap':
      return argumentError(
        place,
        `is written, so it must not share memory with ${parameters[fault.other].name}. Pass a copy of one of them`,
        'ERR_BUFFER_OWNERSHIP',
      );
    case 'owned':
      return ownedError(place.name, routine);
    case 'gone':
      return argumentError(
        place,
        'was detached, transferred or shrunk during the call, so no result was written',
        'ERR_BUFFER_OWNERSHIP',
      );
    case 'refused': {
      const numbered = parameters.filter(({ name }) => name !== 'layout');
      const argument = fault.detail === routine ? numbered[fault.other - 1]?.name : undefined;
      return refusal(routine, fault.detail, fault.other, argument);
    }
    case 'argument':
      return argumentError(place, fault.detail);
    case 'missing': {
      const message = `${routine}: the backend has no usable ${fault.detail}. LAPACK_NATIVE_BACKEND chooses another.`;
      return new LapackError('ERR_UNSUPPORTED', message, { routine });
    }
    case 'memory': {
      const message = `${routine}: there is not enough memory for the problem${fault.detail && `: ${fault.detail}`}.`;
      return new LapackError('ERR_TOO_LARGE', message, { routine });
    }
    case 'padding':
      return argumentError(place, 'was written outside its declared extent', 'ERR_BACKEND');
    case 'internal':
      return new LapackError('ERR_BACKEND', `${routine}: ${fault.detail}.`, { routine });
  }
}
