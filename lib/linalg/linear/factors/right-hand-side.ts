import { assertFinite, type Dense, writable } from '../../../matrix/dense.js';
import { promote } from '../../../matrix/dtype.js';
import { type Operand, operandOf } from '../../../matrix/input.js';
import { invalid } from '../../../matrix/options.js';

type Shape = Pick<Dense, 'rows' | 'cols'> & { adjoint?: boolean };

export function assertRows(b: Operand, { rows, cols, adjoint }: Shape): void {
  if (b.rows === rows) return;
  throw invalid(
    'b',
    `must have ${rows} ${b.isVector ? 'entries' : 'rows'}, as ${adjoint ? 'Aᴴ' : 'A'} is ${rows}×${cols}, but has ${b.rows}`,
  );
}

/** A private, finite, column-major b for the matrix `a`, in the type that holds both. */
export function rightHandSideOf(input: unknown, a: Shape & Pick<Dense, 'dtype'>): Operand {
  const b = operandOf(input, 'b');
  assertRows(b, a);
  assertFinite(b, 'b');
  const { rows, cols, dtype, data } = writable(b, promote(a.dtype, b.dtype));
  return { rows, cols, dtype, layout: 'col', data, borrowed: false, isVector: b.isVector === true };
}
