// The part of a spectrum that eigh is asked for.
import type { DType, FloatArray } from '../../arrays.js';
import { describe } from '../../error.js';
import { isSingle } from '../../matrix/dtype.js';
import { invalid } from '../../matrix/options.js';

/** Eigenvalues by their places in ascending order, from 0 and without `end`, or those with above < λ ≤ upTo. */
export type EigenRange =
  | { indices: readonly [first: number, end: number] | readonly number[]; values?: never }
  | { values: readonly [above: number, upTo: number] | readonly number[]; indices?: never };

/** A range as LAPACK takes it. */
export type Selection =
  'all' | 'none' | { range: 'I'; il: number; iu: number } | { range: 'V'; vl: number; vu: number };

export function selectionOf(range: EigenRange | undefined, n: number, dtype: DType): Selection {
  if (range === undefined) return 'all';
  const entries = typeof range === 'object' && range !== null ? Object.entries(range) : [];
  const [[key, ends] = [], extra] = entries.filter(([, value]) => value !== undefined);
  if (extra || (key !== 'indices' && key !== 'values') || !Array.isArray(ends) || ends.length !== 2) {
    throw invalid('range', 'must be either { indices: [first, end] } or { values: [above, upTo] }');
  }
  const [low, high] = ends;
  const given = `[${describe(low)}, ${describe(high)}]`;
  if (key === 'indices') {
    if (!(ends.every(Number.isInteger) && low >= 0 && low <= high && high <= n)) {
      throw invalid('range', `must have integer indices with 0 ≤ first ≤ end ≤ ${n}, but got ${given}`);
    }
    return high - low === n ? 'all' : low === high ? 'none' : { range: 'I', il: low + 1, iu: high };
  }
  if (!(typeof low === 'number' && typeof high === 'number' && low <= high)) {
    throw invalid('range', `must have values with above ≤ upTo, but got ${given}`);
  }
  const [limit, round] = isSingle(dtype) ? [(2 - 2 ** -23) * 2 ** 127, Math.fround] : [Number.MAX_VALUE, Number];
  const [vl, vu] = [low, high].map((x) => round(Math.max(-limit, Math.min(limit, x))));
  return vl < vu && n > 0 ? { range: 'V', vl, vu } : 'none';
}

/** Where a range begins and ends among all the eigenvalues `w`, which ascend. */
export function placesOf(selection: Selection, w: FloatArray): [first: number, end: number] {
  if (typeof selection === 'string') return [0, selection === 'all' ? w.length : 0];
  if (selection.range === 'I') return [selection.il - 1, selection.iu];
  const upTo = (limit: number): number => w.findLastIndex((lambda) => lambda <= limit) + 1;
  return [upTo(selection.vl), upTo(selection.vu)];
}
