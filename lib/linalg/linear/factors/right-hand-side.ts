import { assertFinite, type Dense, writable } from '../../../matrix/dense.js';
import { promote } from '../../../matrix/dtype.js';
import { type Operand, operandOf } from '../../../matrix/input.js';
import { invalid } from '../../../matrix/options.js';

/** A private, finite, column-major b for the matrix `a`, in the type that holds both. */
export function rightHandSideOf(
  input: unknown,
  { rows, cols, dtype }: Pick<Dense, 'rows' | 'cols' | 'dtype'>,
): Operand {
  const b = operandOf(input, 'b');
  const isVector = b.isVector === true;
  if (b.rows !== rows) {
    throw invalid(
      'b',
      `must have ${rows} ${isVector ? 'entries' : 'rows'}, as A is ${rows}×${cols}, but has ${b.rows}`,
    );
  }
  assertFinite(b, 'b');
  const copy = writable(b, promote(dtype, b.dtype));
  return { rows, cols: b.cols, dtype: copy.dtype, layout: 'col', data: copy.data, borrowed: false, isVector };
}
