// Eigenvectors against the matrices as given, and the inverse iteration that replaces those which fail.
import type { Complex } from '../../../arrays.js';
import type { Steps } from '../../../call/steps.js';
import { adjointOfRows } from '../../../matrix/blocks.js';
import { copyOf, type Dense, dense, largestOf } from '../../../matrix/dense.js';
import { family } from '../../../routines/family.js';
import { modulus } from '../../arithmetic/complex.js';
import { product } from '../../arithmetic/product.js';
import { extremeExponent, scaledDown, timesPowerOfTwo } from '../../arithmetic/scaling.js';
import { reduceToHessenberg } from '../hessenberg.js';
import { normOf } from '../norm.js';
import { columnOf } from './columns.js';
import { type Eigenproblem, normaliseColumns } from './drivers.js';

const hsein = family('hsein');

export const conjugates = (values: Complex[]): Complex[] => values.map(({ re, im }) => ({ re, im: -im }));

export const timesPower = (values: Complex[], e: number): Complex[] =>
  e === 0 ? values : values.map(({ re, im }) => ({ re: timesPowerOfTwo(re, e), im: timesPowerOfTwo(im, e) }));

/** `f` of A and of B. */
export const mapProblem = ({ a, b }: Eigenproblem, f: (x: Dense) => Dense): Eigenproblem => ({ a: f(a), b: b && f(b) });

/** The problem whose right eigenvectors are the left ones of this, for the conjugate values. */
export const adjointOf = (problem: Eigenproblem): Eigenproblem => mapProblem(problem, (x) => adjointOfRows(x, 0));

/** A problem away from the ends of the range, whose eigenvalues are 2^−`exponent` times those of the given one. */
export interface Moderate extends Eigenproblem {
  exponent: number;
  /** The largest entries of A and of B. */
  sizeOfA: number;
  sizeOfB: number;
}

export function moderateProblem({ a, b }: Eigenproblem): Moderate {
  const [p, q] = [largestOf(a.data), b ? largestOf(b.data) : 1];
  const [e, f] = [extremeExponent(a, p), extremeExponent(a, q)];
  const [sizeOfA, sizeOfB] = [timesPowerOfTwo(p, -e), timesPowerOfTwo(q, -f)];
  return { a: scaledDown(a, e), b: b && scaledDown(b, f), exponent: e - f, sizeOfA, sizeOfB };
}

/** ‖A·x − λ·B·x‖∞ over ‖A‖∞ + |λ|·‖B‖∞ for each unit column x, where the problem has the type of X and is moderate. */
export function* relativeResiduals({ a, b }: Eigenproblem, values: Complex[], x: Dense): Steps<number[]> {
  const [ax, bx] = [yield* product(a, x), b ? yield* product(b, x) : x];
  const [normA, normB] = [yield* normOf(a, 'inf'), b ? yield* normOf(b, 'inf') : 0];
  return values.map((lambda, j) => {
    if (Number.isNaN(lambda.re)) return 0;
    const [u, v] = [columnOf(ax, j), columnOf(bx, j)];
    const size = modulus(lambda);
    const [beta, { re, im }] = size === Infinity ? [0, { re: 1, im: 0 }] : [1, lambda];
    let residual = 0;
    for (let k = 0; k < u.length; k += 2) {
      const [p, q] = [beta * u[k] - re * v[k] + im * v[k + 1], beta * u[k + 1] - re * v[k + 1] - im * v[k]];
      residual = Math.max(residual, Math.abs(p), Math.abs(q));
    }
    const vanishes = !(largestOf(columnOf(x, j)) > 0);
    const ratio = residual === 0 ? 0 : residual / (size === Infinity ? normB : normA + size * normB);
    return vanishes || Number.isNaN(ratio) ? Infinity : ratio;
  });
}

/**
 * Replaces the `chosen` columns of X by inverse iteration with the complex A, which leaves a small residual in any
 * case.
 */
export function* iterateInversely(a: Dense, values: Complex[], x: Dense, chosen: number[]): Steps<void> {
  const { rows: n, dtype } = a;
  const h = copyOf(a);
  const q = yield* reduceToHessenberg(h);
  const select = new Int32Array(n);
  const w = new Float64Array(2 * n);
  for (const j of chosen) [select[j], w[2 * j], w[2 * j + 1]] = [1, values[j].re, values[j].im];
  const mm = chosen.length;
  const { vr, ifailr } = yield* hsein(dtype, { side: 'R', eigsrc: 'N', initv: 'N', select, n, h: h.data, w, mm });
  const found = normaliseColumns(yield* product(q, dense(dtype, n, mm, vr)));
  for (const [k, j] of chosen.entries()) if (ifailr[k] === 0) columnOf(x, j).set(columnOf(found, k));
}
