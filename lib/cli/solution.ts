// The report on a solved system.

import type { SolveMethod } from '../index.js';
import { UNTRUSTED } from './failure.js';
import { magnification, report, rough, warn } from './report.js';

/** The structure that each method stands for, and the method in words. */
export const METHODS: Record<SolveMethod, [structure: string, method: string]> = {
  diagonal: ['diagonal', 'division by the diagonal'],
  triangular: ['triangular', 'triangular substitution'],
  tridiagonal: ['tridiagonal', 'tridiagonal elimination'],
  banded: ['banded', 'banded elimination'],
  cholesky: ['positive definite', 'Cholesky factorization'],
  ldl: ['symmetric or Hermitian', 'LDL factorization with pivoting'],
  lu: ['general', 'LU factorization with pivoting'],
  qr: ['general', 'QR factorization'],
};

interface Bound {
  digits?: number | undefined;
  errorBound?: number | undefined;
  lower?: unknown;
}

export function describeDigits({ digits, errorBound, lower }: Bound): string | undefined {
  if (errorBound === undefined) return undefined;
  if (errorBound === Infinity) return '0 (the error has no bound)';
  // Rounded up, so that what is printed is a bound too.
  const shown = Number(rough(errorBound)) >= errorBound ? errorBound : errorBound * 1.05;
  return `${digits} (error at most ${rough(shown)} of the largest entry${lower ? ', proved' : ''})`;
}

/** An answer without one safe digit is printed on request, but its exit status tells. */
export function checkTrust({ digits }: Bound, name: string): void {
  if (digits !== 0) return;
  warn(`no digit of ${name} can be trusted`);
  process.exitCode = UNTRUSTED;
}

export const AS_GIVEN = 'The digits are those of the system exactly as given.';

export function reportSolution(
  matrix: string,
  result: Bound & { method: SolveMethod; rcond?: number | undefined },
  name: string,
): void {
  const [structure, method] = METHODS[result.method];
  if (result.rcond === undefined) {
    report({ matrix, structure, method, digits: 'unknown: --accuracy fast checks nothing' });
    return;
  }
  const cond = 1 / result.rcond;
  report(
    {
      matrix,
      structure,
      method,
      condition: `${rough(cond)} (1-norm estimate, after scaling)`,
      digits: describeDigits(result),
    },
    `${AS_GIVEN} ${magnification(cond, name)}`,
  );
  checkTrust(result, name);
}
