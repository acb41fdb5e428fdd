// Pieces of private column-major matrices.
import type { Steps } from '../../../call/steps.js';
import { type Dense, dense } from '../../../matrix/dense.js';
import { widthOf } from '../../../matrix/dtype.js';
import { family } from '../../../routines/family.js';

const shiftpart = family('shiftpart');

const PARTS = { all: 'A', upper: 'U', lower: 'L', unitLower: '1' } as const;

interface Block {
  rows?: number;
  cols?: number;
  /** Column j is multiplied by 2^`exponents[j]`, and row i by 2^`rowExponents[i]`. */
  exponents?: Int32Array;
  rowExponents?: Int32Array;
}

/** A copy of a part of the leading block of `a`, with zeros elsewhere. */
export function* partOf(a: Dense, part: keyof typeof PARTS, block: Block = {}): Steps<Dense & { finite: boolean }> {
  const { rows: m = a.rows, cols: n = a.cols, exponents: cols, rowExponents: rows } = block;
  const args = { part: PARTS[part], m, n, a: a.data, lda: Math.max(1, a.rows), rows, cols };
  const { b, info } = yield* shiftpart(a.dtype, args);
  return { finite: info === 0, ...dense(a.dtype, m, n, b) };
}

/** The columns with these indices. */
export function columnsAt(a: Dense, indices: Int32Array): Dense {
  const height = a.rows * widthOf(a.dtype);
  const chosen = dense(a.dtype, a.rows, indices.length);
  for (const [k, j] of indices.entries()) chosen.data.set(a.data.subarray(j * height, (j + 1) * height), k * height);
  return chosen;
}

/** The matrix of so many `rows` whose row `places[i]` is row i of `a`, with zeros elsewhere. */
export function scatterRows(a: Dense, places: Int32Array, rows = a.rows): Dense {
  const width = widthOf(a.dtype);
  const target = dense(a.dtype, rows, a.cols);
  for (let j = 0, k = 0; j < a.cols; j++) {
    for (const place of places) {
      for (let part = 0; part < width; part++) target.data[(place + j * rows) * width + part] = a.data[k++];
    }
  }
  return target;
}
