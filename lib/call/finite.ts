// Refuses NaN and Inf in what a routine reads, where LAPACK could loop for ever on them.
import type { Complex, NumericArray } from '../arrays.js';
import type { LapackError } from '../error.js';
import { argumentError, type Place } from './faults.js';
import type { Operand } from './operands.js';
import { assertAvailable } from './ownership.js';
import type { MatrixView } from './view.js';

function notFinite(place: Place, found: string): LapackError {
  return argumentError(place, `must be finite, but ${found}`, 'ERR_NON_FINITE');
}

/** `single`: the number is about to be rounded to single precision, which may overflow. */
export function finiteScalar(place: Place, value: number | Complex, single: boolean): void {
  for (const part of typeof value === 'number' ? [value] : [value.re, value.im]) {
    if (Number.isFinite(single ? Math.fround(part) : part)) continue;
    throw notFinite(place, Number.isFinite(part) ? `${part} overflows in single precision` : `got ${part}`);
  }
}

function scan(place: Operand, data: NumericArray, start: number, count: number, step: number): void {
  let k = 0;
  let at = start;
  // Four at a time, until their sum is not finite.
  for (; k + 4 <= count; k += 4, at += 4 * step) {
    if ((data[at] + data[at + step] + (data[at + 2 * step] + data[at + 3 * step])) * 0 !== 0) break;
  }
  for (; k < count; k++, at += step) {
    if (data[at] - data[at] === 0) continue;
    assertAvailable(data, place.name, place.routine);
    throw notFinite(place, `${place.name}[${at}] is ${data[at]}`);
  }
}

export function finiteVector(place: Operand, data: NumericArray, count: number, increment: number): void {
  for (let part = 0; part < place.width; part++) scan(place, data, part, count, increment * place.width);
}

/** Checks the entries from `below` diagonals under the main one to `above` over it. -1 leaves the main one out. */
export function finiteMatrix(
  place: Operand,
  { data, rows, cols, rowStep, colStep, width }: MatrixView,
  below: number,
  above: number,
  realDiagonal: boolean,
  origin = 0,
): void {
  if (rowStep > colStep) {
    const transposed = { data, rows: cols, cols: rows, rowStep: colStep, colStep: rowStep, width };
    finiteMatrix(place, transposed, above, below, realDiagonal, origin);
    return;
  }
  for (let j = 0; j < cols && j - above < rows && rows > 0; j++) {
    const first = Math.max(0, j - above);
    const end = Math.min(rows, j + below + 1);
    const column = origin + j * colStep;
    scan(place, data, column + first * rowStep, end - first, rowStep);
    if (width === 1) continue;
    const gap = realDiagonal && j >= first && j < end ? j : end;
    scan(place, data, column + first * rowStep + 1, gap - first, rowStep);
    scan(place, data, column + (gap + 1) * rowStep + 1, end - gap - 1, rowStep);
  }
}

/** Checks a band matrix of `m` rows, whose entry (i, j) is stored in row ku + i − j of column j. */
export function finiteBand(
  place: Operand,
  stored: MatrixView,
  m: number,
  kl: number,
  ku: number,
  realDiagonal: boolean,
): void {
  const matrix = { ...stored, rows: m, colStep: stored.colStep - stored.rowStep };
  finiteMatrix(place, matrix, kl, ku, realDiagonal, ku * stored.rowStep);
}
