// The measures of arrays that a declaration's expressions can use.

/** How many of the first `n` entries of a logical array are true. */
export function count(select: Int32Array, n: number): number {
  let selected = 0;
  for (let i = 0; i < n; i++) if (select[i] !== 0) selected++;
  return selected;
}
