import type { Complex } from '../../arrays.js';
import { type Band, isBand } from '../../matrix/band.js';
import { isComplex } from '../../matrix/dtype.js';
import type { Entries } from '../entries.js';
import { formatReal } from '../text/numbers.js';

const spell = (value: number | Complex): string =>
  typeof value === 'number' ? formatReal(value) : `${formatReal(value.re)} ${formatReal(value.im)}`;

/** A band as coordinates, and anything else as an array. */
export function* mtxPieces(a: Entries): Generator<string> {
  const { rows, cols, stored } = a;
  const field = isComplex(a.dtype) ? 'complex' : 'real';
  if (!isBand(stored)) {
    yield `%%MatrixMarket matrix array ${field} general\n${rows} ${cols}\n`;
    for (let j = 0; j < cols; j++) for (let i = 0; i < rows; i++) yield `${spell(a.get(i, j))}\n`;
    return;
  }
  let count = 0;
  for (const _ of nonzeros(a, stored)) count++;
  yield `%%MatrixMarket matrix coordinate ${field} general\n${rows} ${cols} ${count}\n`;
  for (const [i, j] of nonzeros(a, stored)) yield `${i + 1} ${j + 1} ${spell(a.get(i, j))}\n`;
}

function* nonzeros(a: Entries, { kl, ku }: Band): Generator<[number, number]> {
  for (let j = 0; j < a.cols; j++) {
    for (let i = Math.max(0, j - ku); i < Math.min(a.rows, j + kl + 1); i++) {
      const value = a.get(i, j);
      const parts = typeof value === 'number' ? [value] : [value.re, value.im];
      if (!parts.every((part) => Object.is(part, 0))) yield [i, j];
    }
  }
}
