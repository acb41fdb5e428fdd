import type { Dense } from '../../matrix/dense.js';
import { widthOf } from '../../matrix/dtype.js';
import type { Frame } from '../arithmetic/balancing.js';

/** A full or a diagonal matrix is settled after two. */
const SWEEPS = 4;

/**
 * Exponents r and c for which the entries of C that are not zero, times 2^(cⱼ − rᵢ), have a geometric mean near 1 in
 * each row and column. A right-hand side often shows the natural units where a tiny coefficient has hidden them.
 */
export function levelingExponents({ rows: m, cols: n, dtype, data }: Dense): { r: Float64Array; c: Float64Array } {
  const width = widthOf(dtype);
  const sizes = new Float64Array(m * n).map((_, k) =>
    Math.log2(Math.max(Math.abs(data[k * width]), Math.abs(data[(k + 1) * width - 1]))),
  );
  const [r, c] = [new Float64Array(m), new Float64Array(n)];
  const mean = (count: number, term: (k: number) => number): number => {
    let [sum, terms] = [0, 0];
    for (let k = 0; k < count; k++) {
      const value = term(k);
      if (value === -Infinity) continue;
      sum += value;
      terms++;
    }
    return terms > 0 ? sum / terms : 0;
  };
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (let i = 0; i < m; i++) r[i] = mean(n, (j) => sizes[i + j * m] + c[j]);
    for (let j = 0; j < n; j++) c[j] = -mean(m, (i) => sizes[i + j * m] - r[i]);
  }
  return { r, c };
}

/** The frame D, in the given order, that does so for D⁻¹·Q·D⁻¹. */
export function levelingFrame(q: Dense, order: Int32Array): Frame {
  const { r, c } = levelingExponents(q);
  return { order, exponents: Int32Array.from(r, (e, i) => Math.round((e - c[i]) / 2)) };
}
