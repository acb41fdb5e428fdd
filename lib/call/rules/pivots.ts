// What the solvers for linear equations need of the factors that they are given. LAPACK trusts these arrays blindly.
import type { FloatArray } from '../../arrays.js';

/** The row exchanges of a band factorization, where a pivot is at most kl rows below the diagonal. */
export function bandPivots(ipiv: Int32Array, kl: number): string | undefined {
  for (let k = 0; k < ipiv.length; k++) {
    const last = Math.min(ipiv.length, k + 1 + kl);
    if (ipiv[k] <= k || ipiv[k] > last) {
      return `must hold the pivots of a band factorization, but has ${ipiv[k]} at offset ${k}, not a row from ${k + 1} to ${last}`;
    }
  }
  return undefined;
}

/** The pivots of `sytrf` and `sptrf`, where both entries of a 2×2 block name the same row. */
export function bunchKaufmanPivots(ipiv: Int32Array, uplo: string): string | undefined {
  return blockPivots(ipiv, uplo, false);
}

/** The pivots of `sytrf_rook` and `sytrf_rk`, where each entry of a 2×2 block names a row of its own. */
export function rookPivots(ipiv: Int32Array, uplo: string): string | undefined {
  return blockPivots(ipiv, uplo, true);
}

/** Negative entries come in pairs, and a row is exchanged only with one that was still to be eliminated. */
function blockPivots(ipiv: Int32Array, uplo: string, rook: boolean): string | undefined {
  const n = ipiv.length;
  const wrong = (k: number, why: string): string =>
    `must hold the pivots of a ${rook ? 'rook' : 'Bunch-Kaufman'} factorization with uplo '${uplo}', ` +
    `but has ${ipiv[k]} at offset ${k}, ${why}`;

  for (let first = 0, last = 0; first < n; first = ++last) {
    if (ipiv[first] < 0) {
      last++;
      if (last === n || (rook ? ipiv[last] >= 0 : ipiv[last] !== ipiv[first])) {
        return wrong(first, `which starts a 2×2 block, and the next is not ${rook ? 'negative' : 'the same'}`);
      }
    }
    // Bunch-Kaufman moves only the row of a block that lies towards the rest of the matrix.
    const low = uplo === 'U' ? 1 : (rook ? first : last) + 1;
    const high = uplo === 'U' ? (rook ? last : first) + 1 : n;
    for (let k = first; k <= last; k++) {
      const row = Math.abs(ipiv[k]);
      if (row < low || row > high) return wrong(k, `which names no row from ${low} to ${high}`);
    }
  }
  return undefined;
}

/** The band factors of `sytrf_aa_2stage`, which start with their own bandwidth. */
export function aasenBand(tb: FloatArray, n: number, ltb: number): string | undefined {
  if (n === 0) return undefined;
  const widest = Math.floor((ltb / n - 1) / 3);
  if (Number.isInteger(tb[0]) && tb[0] >= 1 && tb[0] <= widest) return undefined;
  return `must start with a bandwidth from 1 to ${widest}, but starts with ${tb[0]}; pass the tb and ltb of the factorization`;
}

/** Scale factors. */
export function positive(values: FloatArray): string | undefined {
  const k = values.findIndex((value) => !(value > 0));
  return k < 0 ? undefined : `must hold positive numbers, but has ${values[k]} at offset ${k}`;
}
