/** Rules for lists of eigenvalues, and for the blocks into which a tridiagonal matrix splits. */
import type { FloatArray } from '../../arrays.js';
import { type MatrixView, view } from '../view.js';

type Values = ArrayLike<number>;

/** The offset of the first value that does not stand to the one before it as `follows` says, or -1. */
function firstOutOfOrder(values: Values, follows: (previous: number, next: number, at: number) => boolean): number {
  for (let i = 1; i < values.length; i++) if (!follows(values[i - 1], values[i], i)) return i;
  return -1;
}

const pairAt = (values: Values, i: number): string => `${values[i]} follows ${values[i - 1]} at offset ${i}`;

/** `iblock` of `stein`: numbers of blocks, of which there are at most n, in ascending order. */
export function blockNumbers(values: Values, n: number): string | undefined {
  for (let i = 0; i < values.length; i++) {
    if (values[i] < 1 || values[i] > n)
      return `must hold block numbers from 1 to ${n}, but iblock[${i}] is ${values[i]}`;
  }
  const i = firstOutOfOrder(values, (previous, next) => previous <= next);
  return i < 0 ? undefined : `must be in ascending order, as from stebz with order 'B', but ${pairAt(values, i)}`;
}

/** `isplit` of `stein`: the last row of every block up to that of the last eigenvalue. */
export function blockEnds(values: Values, iblock: Values, m: number): string | undefined {
  const n = values.length;
  const blocks = m > 0 ? Math.min(iblock[m - 1], n) : 0;
  for (let i = 0, previous = 0; i < blocks; previous = values[i++]) {
    if (values[i] <= previous || values[i] > n) {
      return `must hold increasing rows from 1 to ${n} for the first ${blocks} blocks, but isplit[${i}] is ${values[i]}`;
    }
  }
  return undefined;
}

/** `w` of `stein`. */
export function ascendingInBlocks(values: Values, iblock: Values): string | undefined {
  const i = firstOutOfOrder(values, (previous, next, at) => iblock[at - 1] !== iblock[at] || previous <= next);
  return i < 0 ? undefined : `must be in ascending order within each block, but ${pairAt(values, i)}`;
}

/** `d` of `disna`: sorted either way, and not negative unless they are eigenvalues. */
export function sortedSpectrum(values: Values, job: string): string | undefined {
  const ascending = values[0] <= values[values.length - 1];
  const i = firstOutOfOrder(values, (previous, next) => (ascending ? previous <= next : previous >= next));
  if (i >= 0) return `must be in ascending or descending order, but ${pairAt(values, i)}`;
  if (job === 'E' || values.length === 0) return undefined;
  const least = values[ascending ? 0 : values.length - 1];
  return least >= 0 ? undefined : `must hold singular values, which are not negative, but it holds ${least}`;
}

/** For a routine that does not scale its input, and whose numbers can grow by `factor`. It reads `below` subdiagonals. */
export function headroom(values: FloatArray | MatrixView, factor: number, below = Infinity): string | undefined {
  const a = 'data' in values ? values : view(values, 1, values.length, 1, values.length, false);
  const limit = (a.data.BYTES_PER_ELEMENT === 4 ? 2 ** 128 : Number.MAX_VALUE) / factor;
  for (let j = 0; j < a.cols; j++) {
    for (let i = 0; i < a.rows && i <= j + below; i++) {
      const at = i * a.rowStep + j * a.colStep;
      const size = Math.max(Math.abs(a.data[at]), Math.abs(a.data[at + a.width - 1]));
      if (size > limit) {
        return `must have entries below ${limit.toPrecision(3)}, or the routine overflows, but has one of ${size.toPrecision(3)}. Scale it down`;
      }
    }
  }
  return undefined;
}

/** `stat` of `gesvj`, which brings in a tolerance. */
export function firstAbove(values: Values, least: number): string | undefined {
  return values[0] > least ? undefined : `must begin with a tolerance greater than ${least}, but has ${values[0]}`;
}
