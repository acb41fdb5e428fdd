import type { Complex } from '../../arrays.js';
import type { Entries } from '../entries.js';
import { formatReal } from '../text/numbers.js';

/** A number in JSON. Unlike `JSON.stringify`, it keeps the sign of zero and what is not finite. */
export function jsonNumber(value: number | Complex): string {
  if (typeof value !== 'number') return `{"re":${jsonNumber(value.re)},"im":${jsonNumber(value.im)}}`;
  if (Object.is(value, -0)) return '-0.0';
  return Number.isFinite(value) ? formatReal(value) : `"${value}"`;
}

/** An array, or an array of rows with a line for each. */
export function* jsonPieces(a: Entries): Generator<string> {
  yield '[';
  for (let i = 0; i < a.rows; i++) {
    if (a.isVector) yield (i > 0 ? ',' : '') + jsonNumber(a.get(i, 0));
    else {
      yield i > 0 ? ',\n [' : '[';
      for (let j = 0; j < a.cols; j++) yield (j > 0 ? ',' : '') + jsonNumber(a.get(i, j));
      yield ']';
    }
  }
  yield ']';
}
