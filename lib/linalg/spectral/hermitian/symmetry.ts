// Private Hermitian copies of the matrices that eigh is given.
import type { DType } from '../../../arrays.js';
import type { Steps } from '../../../call/steps.js';
import { assertFiniteBand, type Band, bandIndex, isBand } from '../../../matrix/band.js';
import { assertFinite, type Dense, nonFinite, transposed, writable } from '../../../matrix/dense.js';
import { createData, epsOf, widthOf } from '../../../matrix/dtype.js';
import { asymmetryOf, makeHermitian, notHermitian, roundingGap } from '../../arithmetic/hermitian.js';

/** Which of a matrix's triangles are read. */
export type Symmetry = 'check' | 'lower' | 'upper';

const ADVICE = "pass symmetry: 'lower' or 'upper' to read one triangle alone, or use eig";

/** Gives the real (0) or imaginary (1) part of entry (i, j). */
type Reader = (i: number, j: number, part: number) => number;

/** That of a band, or of a column-major matrix. */
function readerOf(a: Dense | Band): Reader {
  const { rows: n, data } = a;
  const width = widthOf(a.dtype);
  if (!isBand(a)) return (i, j, part) => (part < width ? data[(i + j * n) * width + part] : 0);
  return (i, j, part) => (part < width && i - j <= a.kl && j - i <= a.ku ? data[bandIndex(a, i, j) * width + part] : 0);
}

/**
 * Throws ERR_NOT_SYMMETRIC unless each entry agrees with its mirror image to half the digits of `dtype`, next to the
 * largest entries of its row and column, or else to the rounding errors of the largest entry of all.
 */
function assertNearlyHermitian(a: Dense | Band, name: string, dtype: DType, advice = ADVICE): void {
  const n = a.rows;
  const kd = isBand(a) ? Math.max(a.kl, a.ku) : n;
  const read = readerOf(a);
  const forEachPair = (visit: (i: number, j: number) => void): void => {
    for (let j = 0; j < n; j++) for (let i = j; i < Math.min(n, j + kd + 1); i++) visit(i, j);
  };
  const sizeOf = (i: number, j: number): number => Math.max(Math.abs(read(i, j, 0)), Math.abs(read(i, j, 1)));
  const sizes = new Float64Array(n);
  forEachPair((i, j) => {
    const size = Math.max(sizeOf(i, j), sizeOf(j, i));
    sizes[i] = Math.max(sizes[i], size);
    sizes[j] = Math.max(sizes[j], size);
  });
  const rounding = roundingGap(
    dtype,
    n,
    sizes.reduce((p, q) => Math.max(p, q), 0),
  );
  const allowed = sizes.map((size) => Math.sqrt(size) * epsOf(dtype) ** 0.25);
  let worst = { gap: 0, row: 0, col: 0 };
  forEachPair((row, col) => {
    const gap = Math.abs(read(row, col, 0) - read(col, row, 0)) + Math.abs(read(row, col, 1) + read(col, row, 1));
    if (gap > Math.max(worst.gap, rounding, allowed[row] * allowed[col])) worst = { gap, row, col };
  });
  if (worst.gap > 0) throw notHermitian({ dtype }, name, worst, advice);
}

/** A private full matrix, and its largest entry. */
export interface FullCopy {
  a: Dense;
  largest: number;
}

/** A copy in `dtype`, in which a triangle that is not read is replaced. What is read must be finite. */
export function fullCopy(given: Dense, name: string, dtype: DType, symmetry: Symmetry): FullCopy {
  if (symmetry === 'check') return { largest: assertFinite(given, name), a: writable(given, dtype) };
  const a = writable(given, dtype);
  const { rows: n, data } = a;
  const width = widthOf(dtype);
  const [along, across] = symmetry === 'lower' ? [width, n * width] : [n * width, width];
  for (let j = 0; j < n; j++) {
    for (let i = j; i < n; i++) {
      const from = i * along + j * across;
      const to = j * along + i * across;
      data[to] = data[from];
      if (width === 2) data[to + 1] = i === j ? 0 : -data[from + 1];
    }
  }
  return { a, largest: assertFinite(symmetry === 'lower' ? a : transposed(a), name) };
}

/** Replaces a private A that is nearly Hermitian in the precision of `dtype` by the mean of its triangles. */
export function* symmetrize({ a, largest }: FullCopy, name: string, dtype: DType, advice?: string): Steps<void> {
  const { gap, isRounding } = yield* asymmetryOf(a, largest, 'C');
  if (!isRounding) assertNearlyHermitian(a, name, dtype, advice);
  if (gap > 0) yield* makeHermitian(a);
}

/** The number of diagonals on each side of the Hermitian matrix that a band stands for. */
export function halfWidth({ rows, kl, ku }: Band, symmetry: Symmetry): number {
  return Math.min(rows - 1, { check: Math.max(kl, ku), lower: kl, upper: ku }[symmetry]);
}

/** The lower band of that matrix in `dtype`, without outer diagonals of zeros. What is read must be finite. */
export function lowerBand(given: Band, name: string, dtype: DType, symmetry: Symmetry): Band {
  const n = given.rows;
  const width = widthOf(dtype);
  const below = readerOf(given);
  const above: Reader = (i, j, part) => (1 - 2 * part) * below(j, i, part);
  const [first, second] = [symmetry === 'upper' ? above : below, symmetry === 'lower' ? below : above];
  const isZero = (k: number): boolean => {
    for (let j = 0; j + k < n; j++) {
      for (let part = 0; part < width; part++)
        if (first(j + k, j, part) !== 0 || second(j + k, j, part) !== 0) return false;
    }
    return true;
  };
  let kd = halfWidth(given, symmetry);
  while (kd > 0 && isZero(kd)) kd--;

  const data = createData(dtype, (kd + 1) * n);
  let exact = true;
  for (let j = 0; j < n; j++) {
    for (let i = j, end = Math.min(n, j + kd + 1); i < end; i++) {
      for (let part = 0; part < (i === j && symmetry !== 'check' ? 1 : width); part++) {
        const entry = first(i, j, part);
        const gap = second(i, j, part) - entry;
        data[(i + j * kd) * width + part] = entry + gap / 2;
        if (gap === 0) continue;
        if (!Number.isFinite(entry) && symmetry === 'upper')
          throw nonFinite(name, `${name}[${j}][${i}]`, below(j, i, part));
        if (!Number.isFinite(entry)) throw nonFinite(name, `${name}[${i}][${j}]`, entry);
        exact = false;
      }
    }
  }
  if (!exact) {
    assertFiniteBand(given, name);
    assertNearlyHermitian(given, name, given.dtype);
  }
  return { rows: n, cols: n, kl: kd, ku: 0, dtype, data };
}
