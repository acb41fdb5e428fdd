// Newton's method for all eigenpairs at once, in complex128 with residuals in doubled precision. In the bases of the
// left and right eigenvectors its Jacobian is diagonal, so a step takes a few products.
import type { Complex } from '../../../arrays.js';
import type { Steps } from '../../../call/steps.js';
import { copyOf, type Dense, dense, largestOf } from '../../../matrix/dense.js';
import { epsOf } from '../../../matrix/dtype.js';
import { family } from '../../../routines/family.js';
import { modulus, quotient } from '../../arithmetic/complex.js';
import { product } from '../../arithmetic/product.js';
import { columnOf, innerProducts } from './columns.js';
import type { Eigenproblem } from './drivers.js';

const eigresid = family('eigresid');

const EPS = epsOf('complex128');
const MOST_STEPS = 8;
/** A correction beyond this fraction of a gap, or of a vector, is outside the linear theory, as in a cluster. */
const LINEAR = 1 / 16;

/** The distance from each eigenvalue to the nearest other. */
export function gapsOf(values: Complex[]): number[] {
  return values.map((z, j) => {
    let gap = Infinity;
    for (let i = 0; i < values.length; i++) {
      const distance = Math.max(Math.abs(values[i].re - z.re), Math.abs(values[i].im - z.im));
      if (i !== j && distance < gap) gap = distance;
    }
    return gap;
  });
}

/**
 * Replaces F = Yᴴ·R by the E for which X + X·E is better: eᵢⱼ = fᵢⱼ/(λⱼ·sᵢ − tᵢ), with yᵢᴴ·(A − λ·B)·xᵢ = tᵢ − λ·sᵢ.
 */
function toVectorSteps({ rows: n, data: f }: Dense, values: Complex[], s: Complex[], t: Complex[]): void {
  for (let j = 0, k = 0; j < n; j++) {
    const { re, im } = values[j];
    for (let i = 0; i < n; i++, k += 2) {
      const [p, q] = [re * s[i].re - im * s[i].im - t[i].re, re * s[i].im + im * s[i].re - t[i].im];
      const size = Math.abs(p) + Math.abs(q);
      const [u, v] = [p / size, q / size];
      const factor = 1 / (size * (u * u + v * v));
      const [x, y] = [(f[k] * u + f[k + 1] * v) * factor, (f[k + 1] * u - f[k] * v) * factor];
      const linear = i !== j && Math.abs(x) + Math.abs(y) <= LINEAR;
      f[k] = linear ? x : 0;
      f[k + 1] = linear ? y : 0;
    }
  }
}

/**
 * Improves the finite `values` and the right eigenvectors X in place, by the left ones Y, and estimates the
 * error of each value. It takes at least `leastSteps` steps for X.
 */
export function* refineEigenpairs(
  { a, b }: Eigenproblem,
  values: Complex[],
  x: Dense,
  y: Dense,
  leastSteps: number,
): Steps<number[]> {
  const { rows: n, dtype } = a;
  const s = innerProducts(y, b ? yield* product(b, x) : x);
  const t = innerProducts(y, yield* product(a, x));
  const gaps = gapsOf(values);
  const [sizeOfA, sizeOfB] = [largestOf(a.data), b ? largestOf(b.data) : 1];
  const errors = values.map(() => 0);
  const active = new Set(values.flatMap((z, j) => (Number.isFinite(modulus(z)) ? [j] : [])));
  const before = { x: copyOf(x), values: [...values], residuals: values.map(() => Infinity) };
  for (let step = 0; ; step++) {
    const w = Float64Array.from(values.flatMap(({ re, im }, j) => (active.has(j) ? [re, im] : [0, 0])));
    const r = dense(
      dtype,
      n,
      n,
      (yield* eigresid(dtype, { n, a: a.data, hasb: b !== undefined, b: b?.data, w, x: x.data })).r,
    );
    const rayleigh = innerProducts(y, r);
    let settled = step >= leastSteps;
    for (const j of active) {
      const residual = largestOf(columnOf(r, j));
      const rounding = 4 * EPS * (sizeOfA + modulus(values[j]) * sizeOfB);
      if (!(residual <= Math.max(2 * before.residuals[j], rounding))) {
        // The last step did harm, so it is taken back.
        columnOf(x, j).set(columnOf(before.x, j));
        values[j] = before.values[j];
        active.delete(j);
        continue;
      }
      [before.residuals[j], before.values[j]] = [residual, values[j]];
      const delta = residual === 0 ? { re: 0, im: 0 } : quotient(rayleigh[j], s[j]);
      const [size, previous] = [modulus(delta), step === 0 ? Infinity : errors[j]];
      errors[j] = Number.isNaN(size) ? gaps[j] : Math.min(size, gaps[j]);
      const simple = size <= LINEAR * gaps[j] && gaps[j] > 0;
      if (!simple) errors[j] = Math.max(errors[j], (EPS * sizeOfA) / sizeOfB);
      if (!simple || step === MOST_STEPS) continue;
      values[j] = { re: values[j].re + delta.re, im: values[j].im + delta.im };
      if (size > 4 * EPS * modulus(values[j]) && size < previous / 2) settled = false;
    }
    if (settled || step === MOST_STEPS) return errors;
    const e = yield* product(y, r, { transa: 'C' });
    toVectorSteps(e, before.values, s, t);
    for (let j = 0; j < n; j++) if (!active.has(j)) columnOf(e, j).fill(0);
    before.x.data.set(x.data);
    yield* product(before.x, e, { into: x, beta: 1 });
  }
}
