import type { DType } from '../arrays.js';
import { copyOf, type Dense, placeOf } from './dense.js';
import { DTYPES, isComplex } from './dtype.js';
import { checkOptions, choice, invalid } from './options.js';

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

/** A private column-major `a` of the type that the user asked for. It may be rounded, but loses no imaginary part. */
export function cast(a: Dense, dtype: DType, name: string): Dense {
  if (isComplex(a.dtype) && !isComplex(dtype)) {
    const k = a.data.findIndex((value, index) => index % 2 === 1 && value !== 0);
    if (k >= 0) throw invalid(name, `must be real to become ${dtype}, but ${placeOf(a, name, k)} is complex`);
  }
  return a.borrowed || a.dtype !== dtype ? copyOf(a, dtype) : a;
}
