import type { FloatArray } from '../../arrays.js';

/**
 * The t of `geqr` or `gelq`, to be applied to an m×n matrix. Its first five elements are a header, which has the length of
 * a panel at `panelAt` and the block size at `blockAt`. A block×k matrix for each panel follows.
 */
export function tiling(
  t: FloatArray,
  complex: boolean,
  panelAt: number,
  blockAt: number,
  side: string,
  m: number,
  n: number,
  k: number,
): string | undefined {
  const parts = complex ? 2 : 1;
  const [panel, block, order] = [t[panelAt * parts], t[blockAt * parts], side === 'L' ? m : n];
  const within = (size: number, low: number, high: number) => Number.isInteger(size) && size >= low && size <= high;
  if (!within(panel, 0, order) || !within(block, 1, Math.max(1, k))) {
    return (
      `must come from the factorization whose Q has order ${order} and ${k} reflectors, ` +
      `but gives ${panel} as the length of a panel and ${block} as the block size`
    );
  }
  const panels = panel > k ? Math.ceil((order - k) / (panel - k)) : 1;
  const needed = 5 + block * k * panels;
  if (t.length < needed * parts)
    return `must have ${needed} elements for its ${panels} panels, but has ${t.length / parts}`;
  // LAPACK's routine for several panels tests m against k on either side.
  if (panels > 1 && m > 0 && m < k) {
    return `holds several panels, which LAPACK applies from the right only to at least k = ${k} rows; apply the adjoint from the left`;
  }
  return undefined;
}
