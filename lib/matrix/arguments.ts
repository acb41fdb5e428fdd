// The matrix arguments of the high-level functions.
import { assertFinite, type Dense } from './dense.js';
import { denseOf, orderOf } from './input.js';
import { invalid } from './options.js';

export function finiteMatrix(input: unknown, name: string): Dense {
  const a = denseOf(input, name);
  assertFinite(a, name);
  return a;
}

export function finiteSquare(input: unknown, name: string): Dense {
  const a = finiteMatrix(input, name);
  orderOf(a, name);
  return a;
}

/** A finite matrix whose shape must be rows×cols `because` of the other arguments. */
export function finiteShaped(input: unknown, name: string, rows: number, cols: number, because: string): Dense {
  const a = finiteMatrix(input, name);
  if (a.rows === rows && a.cols === cols) return a;
  // An array of no rows cannot say how many columns it has.
  if (rows === 0 && a.rows === 0 && Array.isArray(input)) return { ...a, cols };
  throw invalid(name, `must be ${rows}×${cols} ${because}, but is ${a.rows}×${a.cols}`);
}
