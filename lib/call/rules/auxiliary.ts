// What the auxiliary routines need of the arrays that steer them.

/** Each of 1, …, length once. Following the cycles of anything else may never end. */
export function permutation(k: Int32Array): string | undefined {
  const seen = new Uint8Array(k.length + 1);
  for (let i = 0; i < k.length; i++) {
    if (k[i] < 1 || k[i] > k.length || seen[k[i]]++) {
      return `must hold each of 1 to ${k.length} once, but element ${i} is ${k[i]}`;
    }
  }
  return undefined;
}

/** The pivots of `laswp`, which reads only every |incx|-th from the k1-th on. */
export function exchanges(ipiv: Int32Array, k1: number, incx: number): string | undefined {
  for (let i = k1 - 1; i < ipiv.length; i += Math.abs(incx) || 1) {
    if (ipiv[i] < 1) return `must hold row numbers, which start at 1, but element ${i} is ${ipiv[i]}`;
  }
  return undefined;
}

/** A 48-bit odd number in four 12-bit digits. */
export function seed(iseed: Int32Array): string | undefined {
  if (iseed.every((digit) => digit >= 0 && digit < 4096) && iseed[3] % 2 === 1) return undefined;
  return `must hold four integers from 0 to 4095, the last of them odd, but holds ${iseed.join(', ')}`;
}

/** What `lacn2` keeps between calls: where to resume and, at step 4, the column that it last tried. */
export function estimatorState(isave: Int32Array, n: number): string | undefined {
  const [step, column] = isave;
  if (step >= 1 && step <= 5 && (step !== 4 || (column >= 1 && column <= n))) return undefined;
  return `must hold what the previous call left in it, but holds ${isave.join(', ')}; start again with kase 0`;
}
