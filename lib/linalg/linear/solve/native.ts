// The native call behind `solve`, and what its outcome means.
import { LapackError } from '../../../error.js';
import { nonFinite } from '../../../matrix/dense.js';
import { invalid } from '../../../matrix/options.js';
import { family } from '../../../routines/family.js';
import { METHODS } from './result.js';

export const nativeSolve = family('solve');

/** The outputs that the routines of lib/routines/internal/system.decl share. */
export type NativeReport = Omit<ReturnType<typeof nativeSolve.now>, 'x' | 'bytes'>;

/** In the order of `Status` in addon/solvers/report.h. */
const STATUSES = [
  'solved',
  'nonFiniteA',
  'nonFiniteB',
  'misfit',
  'notSymmetric',
  'notPositiveDefinite',
  'zeroPivot',
  'singular',
  'presumedSingular',
  'overLimit',
  'unproved',
  'unprovedBand',
  'unsafeArithmetic',
  'outOfRange',
  'illConditioned',
  'illScaled',
] as const;

type Status = (typeof STATUSES)[number];

const OR_RETURN = "or pass onIllConditioned: 'return' to get x all the same";

export const ESCALATE = "Pass onIllConditioned: 'escalate' to raise the precision";

/** Why escalation gave up. */
export const DEAD_ENDS: Partial<Record<Status, string>> = {
  singular: 'A is exactly singular',
  presumedSingular: 'A is almost surely exactly singular (its determinant is 0 modulo a number of 600 bits)',
  overLimit: 'A needs a higher precision, and at its order and condition that exceeds the limit on the work',
};

export const infoOf = (status: Status): number => STATUSES.indexOf(status);
export const statusOf = ({ info }: { info: number }) => STATUSES[info];

/** Whether the outcome has an x, however poor. */
export const hasSolution = ({ info }: NativeReport): boolean => info === 0 || info >= infoOf('outOfRange');

export const illScaled = (rcond: number): string =>
  `A is not singular once it is equilibrated (rcond ${rcond.toExponential(1)}), but its scaling magnifies rounding errors too far`;

export function unsafeArithmetic(): LapackError {
  const needs = 'a proof needs rounding to nearest and gradual underflow';
  return new LapackError('ERR_NOT_VERIFIED', `${needs}, but other native code has changed them on this thread`);
}

/** The error for an outcome with no x, or with no digit to trust. */
export function failureOf({ info, method, rcond, row, col, value }: NativeReport, bIsVector: boolean): LapackError {
  const entry = `[${row}][${col}]`;
  const structure = `structure: '${METHODS[method]}'`;
  switch (STATUSES[info]) {
    case 'nonFiniteA':
      return nonFinite('A', `A${entry}`, value);
    case 'nonFiniteB':
      return nonFinite('b', bIsVector ? `b[${row}]` : `b${entry}`, value);
    case 'misfit':
      return invalid('structure', `is '${METHODS[method]}', but A is not: A${entry} is not zero; leave structure out`);
    case 'notSymmetric': {
      const why = row === col ? `A${entry} is not real` : `A${entry} does not mirror A[${col}][${row}]`;
      const message = `${structure} needs a symmetric or Hermitian A, but ${why}; leave structure out, or use 'lu'`;
      return new LapackError('ERR_NOT_SYMMETRIC', message, { argument: 'A' });
    }
    case 'notPositiveDefinite': {
      const message = `${structure} needs a positive definite A, but its leading ${row}×${row} block is not; use 'ldl'`;
      return new LapackError('ERR_NOT_POSITIVE_DEFINITE', message, { argument: 'A', minor: row });
    }
    case 'zeroPivot': {
      const message = `A is singular: pivot ${row} is exactly zero. Use lstsq for a least-squares solution. If rounding may be the cause, onIllConditioned: 'escalate' decides`;
      return new LapackError('ERR_SINGULAR', message, { argument: 'A', rcond: 0 });
    }
    case 'singular':
    case 'presumedSingular':
    case 'overLimit': {
      const message = `${DEAD_ENDS[STATUSES[info]]}. Use lstsq for a least-squares solution`;
      return new LapackError('ERR_SINGULAR', message, { argument: 'A', rcond });
    }
    case 'unsafeArithmetic':
      return unsafeArithmetic();
    case 'outOfRange': {
      const message = `no digit of x can be trusted, because it overflows or underflows. Scale b, ${OR_RETURN}`;
      return new LapackError('ERR_SINGULAR', message, { argument: 'b', rcond });
    }
    case 'illScaled': {
      const message = `no digit of x can be trusted: ${illScaled(rcond)}. ${ESCALATE}, solve for x in other units, ${OR_RETURN}`;
      return new LapackError('ERR_SINGULAR', message, { argument: 'A', rcond });
    }
    default: {
      const what = `A is singular to working precision (rcond ${rcond.toExponential(1)}): no digit of x can be trusted`;
      const message = `${what}. ${ESCALATE}, use lstsq for a least-squares solution, ${OR_RETURN}`;
      return new LapackError('ERR_SINGULAR', message, { argument: 'A', rcond });
    }
  }
}
