// The least norm is not always the best scaling: it can make the eigenvalues of a Hessenberg matrix far more sensitive
// (Watkins, 2006). Even rough eigenvectors show which scaling would make them least so.
import type { Dense } from '../../../matrix/dense.js';
import type { Frame } from '../../arithmetic/balancing.js';
import { modulus } from '../../arithmetic/complex.js';
import { innerProducts } from './columns.js';

const ROUNDS = 12;
/** Components below eps are noise, so the vectors cannot vouch for a scaling of more bits than this. */
const MOST_BITS = 26;

const squaresOf = ({ rows, cols, data }: Dense): Float64Array =>
  new Float64Array(rows * cols).map((_, k) => data[2 * k] ** 2 + data[2 * k + 1] ** 2);

/** `frame` times the D that nearly minimises Σ ‖D⁻¹·xⱼ‖·‖D·yⱼ‖/|yⱼᴴ·xⱼ|, for eigenvectors X and Y found in it. */
export function conditioningFrame({ order, exponents }: Frame, x: Dense, y: Dense): Frame {
  const n = x.rows;
  const [p, q] = [squaresOf(x), squaresOf(y)];
  const weights = innerProducts(y, x).map((s) => 1 / Math.max(modulus(s), 2 ** (-2 * MOST_BITS)));
  // The diagonal of D².
  let d = new Float64Array(n).fill(1);
  for (let round = 0; round < ROUNDS; round++) {
    const [right, left] = [new Float64Array(n), new Float64Array(n)];
    for (let j = 0; j < n; j++) {
      let [u, v] = [0, 0];
      for (let i = 0; i < n; i++) {
        u += p[i + j * n] / d[i];
        v += q[i + j * n] * d[i];
      }
      const ratio = Math.sqrt(v / u);
      for (let i = 0; i < n; i++) {
        right[i] += weights[j] * ratio * p[i + j * n];
        left[i] += (weights[j] / ratio) * q[i + j * n];
      }
    }
    const limit = 2 ** (2 * MOST_BITS);
    d = d.map((old, i) => Math.min(limit, Math.max(1 / limit, Math.sqrt(right[i] / left[i]) || old)));
  }
  const moved = exponents.slice();
  for (let k = 0; k < n; k++) moved[order[k]] += Math.round(Math.log2(d[k]) / 2);
  return { order, exponents: moved };
}
