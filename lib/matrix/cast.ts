import type { DType } from '../arrays.js';
import type { Band } from './band.js';
import { copyOf, type Dense, placeOf } from './dense.js';
import { DTYPES, isComplex } from './dtype.js';
import { checkOptions, choice, invalid } from './options.js';
import { storageOf } from './window.js';

/** The options of the constructors. */
export interface DTypeOptions<D extends DType = DType> {
  /** The element type. */
  dtype?: D | undefined;
}

/** The element type that a constructor's options ask for. */
export function requestedDType(routine: string, options: DTypeOptions | undefined, fallback: DType): DType {
  const { dtype = fallback } = checkOptions(routine, options, ['dtype']);
  return choice('dtype', dtype, DTYPES);
}

/** Refuses to drop an imaginary part. `place` names the entry at an index of the data. */
function assertFits(a: Dense | Band, dtype: DType, name: string, place: (index: number) => string): void {
  if (!isComplex(a.dtype) || isComplex(dtype)) return;
  const k = a.data.findIndex((value, index) => index % 2 === 1 && value !== 0);
  if (k >= 0) throw invalid(name, `must be real to become ${dtype}, but ${place(k)} is complex`);
}

/** A private column-major `a` of the type that the user asked for. It may be rounded, but loses no imaginary part. */
export function cast(a: Dense, dtype: DType, name: string): Dense {
  assertFits(a, dtype, name, (k) => placeOf(a, name, k));
  return a.borrowed || a.dtype !== dtype ? copyOf(a, dtype) : a;
}

/** The same for a band, whose corners must be zero. */
export function castBand(a: Band, dtype: DType, name: string): Band {
  const storage = storageOf(a);
  assertFits(a, dtype, name, (k) => {
    const j = Math.floor(k / (2 * storage.rows));
    return `${name}[${(Math.floor(k / 2) % storage.rows) - a.ku + j}][${j}]`;
  });
  return { ...a, dtype, data: copyOf(storage, dtype).data };
}
