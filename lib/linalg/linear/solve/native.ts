// The native call behind `solve`, and what its outcome means.
import { LapackError } from '../../../error.js';
import { nonFinite } from '../../../matrix/dense.js';
import { invalid } from '../../../matrix/options.js';
import { family } from '../../../routines/family.js';
import { METHODS } from './result.js';

export const nativeSolve = family('solve');

export type NativeResult = ReturnType<typeof nativeSolve.now>;

/** In the order of `Status` in addon/solvers/solve.h. */
const STATUSES = [
  'solved',
  'nonFiniteA',
  'nonFiniteB',
  'misfit',
  'notSymmetric',
  'notPositiveDefinite',
  'zeroPivot',
  'outOfRange',
] as const;

const OR_RETURN = "or pass onIllConditioned: 'return' to get x all the same";

export const infoOf = (status: (typeof STATUSES)[number]): number => STATUSES.indexOf(status);
export const statusOf = ({ info }: { info: number }) => STATUSES[info];

/** Whether the outcome has an x, however poor. */
export const hasSolution = ({ info }: NativeResult): boolean => info === 0 || STATUSES[info] === 'outOfRange';

/** The error for an outcome with no x, or with no digit to trust. */
export function failureOf({ info, method, rcond, row, col, value }: NativeResult, bIsVector: boolean): LapackError {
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
      const message = `A is singular: pivot ${row} is exactly zero. Use lstsq for a least-squares solution`;
      return new LapackError('ERR_SINGULAR', message, { argument: 'A', rcond: 0 });
    }
    case 'outOfRange': {
      const message = `no digit of x can be trusted, because it overflows or underflows. Scale b, ${OR_RETURN}`;
      return new LapackError('ERR_SINGULAR', message, { argument: 'b', rcond });
    }
    default: {
      const what = `A is singular to working precision (rcond ${rcond.toExponential(1)}): no digit of x can be trusted`;
      const message = `${what}. Use lstsq for a least-squares solution, ${OR_RETURN}`;
      return new LapackError('ERR_SINGULAR', message, { argument: 'A', rcond });
    }
  }
}
