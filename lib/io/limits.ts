// Sizes are checked against these limits before the memory is taken, so a header cannot ask for more by lying.
import { constants } from 'node:buffer';
import type { DType } from '../arrays.js';
import { LapackError } from '../error.js';
import { isSingle, widthOf } from '../matrix/dtype.js';

/** The most bytes of one file, after decompression: the longest typed array of Node 20. */
export const MAX_BYTES = 2 ** 32 - 1;

/** The most elements that a matrix from a file may store: 4 GiB of doubles. */
export const MAX_ELEMENTS = 2 ** 29;

/** Refuses a matrix that would store more than `maxElements` elements. */
export function checkElements(
  rows: number,
  cols: number,
  stored: number,
  maxElements = MAX_ELEMENTS,
  dtype?: DType,
): void {
  if (Math.max(rows, cols, stored) <= maxElements) return;
  const size = dtype ? `, which takes ${formatElements(stored, dtype)},` : '';
  throw new LapackError(
    'ERR_TOO_LARGE',
    `a ${rows}×${cols} matrix${size} is beyond the limit of ${maxElements} stored elements. ` +
      `If the size is right and there is memory for it, pass { maxElements: ${Math.max(rows, cols, stored)} }`,
  );
}

/** Refuses data of more than `maxBytes`, or of more than this version of Node can hold. */
export function checkBytes(count: number, maxBytes: number): void {
  const limit = Math.min(maxBytes, constants.MAX_LENGTH);
  if (count <= limit) return;
  const wayOut = limit < constants.MAX_LENGTH ? 'Allow more with { maxBytes: N }' : 'Node 22 and later can hold more';
  throw new LapackError('ERR_TOO_LARGE', `the data is larger than the limit of ${formatBytes(limit)}. ${wayOut}`);
}

/** A number of bytes, for people. */
export function formatBytes(count: number): string {
  const power = Math.min(4, Math.floor(Math.log2(count + 1) / 10));
  return `${Number((count / 1024 ** power).toPrecision(4))} ${['bytes', 'KiB', 'MiB', 'GiB', 'TiB'][power]}`;
}

/** The memory that so many elements take, for people. */
export const formatElements = (count: number, dtype: DType): string =>
  formatBytes(count * widthOf(dtype) * (isSingle(dtype) ? 4 : 8));
