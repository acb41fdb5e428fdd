// What the nonsymmetric eigenvalue routines take on trust about Schur forms, spectra and balancing.
import type { FloatArray } from '../../arrays.js';
import type { MatrixView } from '../view.js';

const entry = (a: MatrixView, i: number, j: number, part = 0): number => a.data[i * a.rowStep + j * a.colStep + part];

/** Whether a 2×2 block of a real Schur form starts at row j. */
export const startsBlock = (t: MatrixView, j: number): boolean =>
  t.width === 1 && j + 1 < t.rows && entry(t, j + 1, j) !== 0;

/** Diagonal blocks that overlap are counted differently from the top and from the bottom. */
export function quasiTriangular(t: MatrixView): string | undefined {
  for (let j = 0; j + 2 < t.rows; j++) {
    if (startsBlock(t, j) && startsBlock(t, j + 1)) {
      return `must be in real Schur form, with diagonal blocks of at most 2×2, but its subdiagonal is nonzero in both rows ${j + 2} and ${j + 3}`;
    }
  }
}

/** The second matrix of a real generalized Schur form, whose first is s. */
export function diagonalBlocks(p: MatrixView, s: MatrixView): string | undefined {
  for (let j = 0; j + 1 < s.rows; j++) {
    if (startsBlock(s, j) && (entry(p, j, j) === 0 || entry(p, j + 1, j + 1) === 0 || entry(p, j, j + 1) !== 0)) {
      return `must be diagonal and nonsingular where s has a 2×2 block, as hgeqz leaves it, but is not in rows ${j + 1} and ${j + 2}`;
    }
  }
}

export function realDiagonal(p: MatrixView): string | undefined {
  for (let j = 0; j < p.rows; j++) {
    const imaginary = entry(p, j, j, 1);
    if (imaginary !== 0) {
      return `must have a real diagonal, as hgeqz leaves it, but in row ${j + 1} the imaginary part is ${imaginary}`;
    }
  }
}

export function conjugatePairs(wi: FloatArray): string | undefined {
  for (let k = 0; k < wi.length; k += wi[k] === 0 ? 1 : 2) {
    if (wi[k] !== 0 && Math.sign(wi[k + 1]) !== -Math.sign(wi[k])) {
      return `must hold complex eigenvalues in adjacent conjugate pairs, but element ${k}, which is ${wi[k]}, has no partner after it`;
    }
  }
}

/** Balancing keeps row numbers before ilo and after ihi, and scale factors between them. */
export function exchangesOutside(scale: FloatArray, ilo: number, ihi: number): string | undefined {
  const n = scale.length;
  for (let i = 0; i < n; i++) {
    const row = scale[i];
    if ((i + 1 < ilo || i + 1 > ihi) && !(Number.isInteger(row) && row >= 1 && row <= n)) {
      return `must hold integers from 1 to ${n} before ilo and after ihi, as balancing leaves them, but element ${i} is ${row}`;
    }
  }
}

/** The infinity norm of the block of h around row k: the unreduced one if `splits`, and otherwise all of h. */
function blockNorm(h: MatrixView, k: number, splits: boolean): number {
  const modulus = (i: number, j: number): number => Math.hypot(entry(h, i, j), h.width === 2 ? entry(h, i, j, 1) : 0);
  const joined = (i: number): boolean => i > 0 && i < h.rows && (!splits || modulus(i, i - 1) !== 0);
  let [first, last] = [k, k];
  while (joined(first)) first--;
  while (joined(last + 1)) last++;
  let norm = 0;
  for (let i = first; i <= last; i++) {
    let sum = 0;
    for (let j = Math.max(first, i - 1); j <= last; j++) sum += modulus(i, j);
    norm = Math.max(norm, sum);
  }
  return norm;
}

/**
 * hsein parts close eigenvalues by adding 2·eps·‖H‖ to one until they differ. For a number well beyond ‖H‖, which no
 * eigenvalue is, the sum rounds back to it and the loop never ends.
 */
export function separableShifts(
  w: FloatArray,
  h: MatrixView,
  eigsrc: string,
  select: Int32Array,
  wi?: FloatArray,
): string | undefined {
  const n = h.rows;
  const chosen: { k: number; re: number; im: number }[] = [];
  for (let k = 0; k < n; k += wi?.[k] ? 2 : 1) {
    const im = wi ? wi[k] : w[2 * k + 1];
    if (select[k] || (wi?.[k] && select[k + 1])) chosen.push({ k, re: w[k * h.width], im });
  }
  const drift = 4 * n * (w.BYTES_PER_ELEMENT === 4 ? 2 ** -23 : 2 ** -52);
  let wholeNorm: number | undefined;
  for (const { k, re, im } of chosen) {
    const near = drift * Math.abs(re);
    const twin = chosen.find((other) => other.k < k && Math.abs(other.re - re) + Math.abs(other.im - im) <= near);
    if (!twin) continue;
    if (eigsrc !== 'Q') wholeNorm ??= blockNorm(h, k, false);
    const norm = wholeNorm ?? blockNorm(h, k, true);
    if (Math.abs(re) > 1.25 * norm) {
      return `must hold eigenvalues of h, but the real part ${re} of both elements ${twin.k} and ${k} exceeds the norm of their part of h, ${norm}`;
    }
  }
}
