import * as blas from 'lapack-native/blas';
import * as lapack from 'lapack-native/lapack';
import type { DType } from '../../lib/arrays.js';

/** One of LAPACK's four precisions. */
export interface Precision {
  letter: 's' | 'd' | 'c' | 'z';
  dtype: DType;
  complex: boolean;
  single: boolean;
  /** The unit roundoff. */
  eps: number;
  Array: Float32ArrayConstructor | Float64ArrayConstructor;
  /** The letter for the adjoint. */
  adjoint: 'T' | 'C';
}

const single = { single: true, eps: 2 ** -24, Array: Float32Array };
const double = { single: false, eps: 2 ** -53, Array: Float64Array };

export const S: Precision = { letter: 's', dtype: 'float32', complex: false, adjoint: 'T', ...single };
export const D: Precision = { letter: 'd', dtype: 'float64', complex: false, adjoint: 'T', ...double };
export const C: Precision = { letter: 'c', dtype: 'complex64', complex: true, adjoint: 'C', ...single };
export const Z: Precision = { letter: 'z', dtype: 'complex128', complex: true, adjoint: 'C', ...double };

/** For `describe.each(precisions)('$letter', (p) => …)`. */
export const precisions = [S, D, C, Z];
export const realPrecisions = [S, D];
export const complexPrecisions = [C, Z];

/** The precision of p's real parts. */
export const realOf = (p: Precision): Precision => (p.single ? S : D);

// biome-ignore lint/suspicious/noExplicitAny: a routine picked at run time has no static type
export type Routine = (args: Record<string, unknown>) => any;

const exported = { ...blas, ...lapack } as unknown as Record<string, Routine | undefined>;

/** The LAPACK or BLAS routine with this full name. */
export function named(name: string): Routine {
  const found = exported[name];
  if (!found) throw new Error(`There is no routine ${name}.`);
  return found;
}

const unitaryTwin = (family: string): string => family.replace(/^or/, 'un').replace(/^op/, 'up');
const hermitianTwin = (family: string): string =>
  family
    .replace(/^sy/, 'he')
    .replace(/^s([bpf])/, 'h$1')
    .replace(/^(lan|lag)sy/, '$1he');

/**
 * A family's member, by its real name. For complex precisions `orgqr` gives ?ungqr and `opgtr` ?upgtr, and with
 * 'hermitian' `sytrf` gives ?hetrf, `spev` ?hpev and `sbev` ?hbev.
 */
export function routine(p: Precision, family: string, symmetry: 'symmetric' | 'hermitian' = 'symmetric'): Routine {
  if (!p.complex) return named(p.letter + family);
  return named(p.letter + unitaryTwin(symmetry === 'hermitian' ? hermitianTwin(family) : family));
}

/** Several at once: `const { geqrf, orgqr } = routines(p)`. */
export function routines(p: Precision, symmetry?: 'symmetric' | 'hermitian'): Record<string, Routine> {
  return new Proxy({}, { get: (_, family: string) => routine(p, family, symmetry) });
}
