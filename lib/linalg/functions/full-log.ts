// Inverse scaling and squaring on the matrix itself (Kenney and Laub, 1989). It costs more than on the Schur form, but
// mixes no small entry with a large one.
import type { Complex } from '../../arrays.js';
import type { Steps } from '../../call/steps.js';
import { shiftDiagonal } from '../../matrix/blocks.js';
import { copyOf, type Dense, dense, largestOf } from '../../matrix/dense.js';
import { isComplex, widthOf } from '../../matrix/dtype.js';
import { family } from '../../routines/family.js';
import { balance, intoFrame, outOfFrame, patternOf } from '../arithmetic/balancing.js';
import { diagonalOf, modulus, quotient, times } from '../arithmetic/complex.js';
import { scale } from '../arithmetic/scaling.js';
import { unlessRefused } from '../spectral/convergence.js';
import { normOf } from '../spectral/norm.js';
import { gaussLegendre } from './gauss-legendre.js';
import { principalRoot, type Root } from './principal-root.js';
import { degreeFor, ENTRYWISE_DEGREE } from './triangular-log.js';

const axpy = family('axpy');
const gesv = family('gesv');

/** Within this distance of I, the diagonal of A − I is exact and the solves exchange no rows. */
const NEAR = 1 / 2;
/** Eleven roots bring any number near 1, and the rest are for a matrix that is far from normal. */
const MOST_ROOTS = 40;

/** A logarithm, and whether an eigenvalue lay on the branch cut. */
export interface Logarithm {
  x: Dense;
  crossed: boolean;
}

/** log(I + R) ≈ Σ wⱼ·(I + xⱼ·R)⁻¹·R */
function* pade(r: Dense, m: number): Steps<Dense> {
  const { rows: n, dtype } = r;
  const sum = dense(dtype, n, n);
  for (const { node, weight } of gaussLegendre(m)) {
    const { data: term } = copyOf(r);
    yield* gesv(dtype, { n, nrhs: n, a: shiftDiagonal(copyOf(r), 1 / node).data, b: term });
    yield* axpy(dtype, { n: n * n, alpha: weight / node, x: term, y: sum.data });
  }
  return sum;
}

const isNearOne = ({ re }: Complex): boolean => Math.abs(re - 1) <= NEAR;

const minusIdentity = (a: Dense): Dense => shiftDiagonal(copyOf(a), -1);

/** X − I for a root X of I + R. Where xᵢᵢ − 1 would cancel it is (rᵢᵢ − Σ xᵢⱼ·xⱼᵢ)/(1 + xᵢᵢ), summed over j ≠ i. */
function rootMinusIdentity(x: Dense, r: Dense): Dense {
  const { rows: n, dtype } = x;
  const difference = minusIdentity(x);
  const before = diagonalOf(r);
  for (const [i, xii] of diagonalOf(x).entries()) {
    if (!isNearOne(xii)) continue;
    const [row, column] = [diagonalOf(x, i, n), diagonalOf(x, i * n, 1)];
    const terms = row.map((z, j) => (j === i ? { re: 0, im: 0 } : times(z, column[j])));
    if (!(terms.reduce((sum, z) => sum + modulus(z), 0) <= 1)) continue;
    const rest = terms.reduce((sum, z) => ({ re: sum.re - z.re, im: sum.im - z.im }), before[i]);
    const { re, im } = quotient(rest, { re: 1 + xii.re, im: xii.im });
    difference.data.set(isComplex(dtype) ? [re, im] : [re], i * (n + 1) * widthOf(dtype));
  }
  return difference;
}

/** log A if A is near I, where the errors of a Schur form would be large beside it. */
export function* logNearIdentity(a: Dense, uneven: boolean): Steps<Dense | undefined> {
  return diagonalOf(a).every(isNearOne) ? yield* logOfOnePlus(minusIdentity(a), uneven) : undefined;
}

/** log(I + R) if R is small. An `uneven` one may be so in any units. */
function* logOfOnePlus(r: Dense, uneven: boolean): Steps<Dense | undefined> {
  if (!uneven) {
    const m = degreeFor(yield* normOf(r, 1), [1, 2, 3, 4, 5, 6, 7]);
    return m === undefined ? undefined : yield* pade(r, m);
  }
  const { full, least } = yield* balance(r, yield* patternOf(r), NEAR / (8 * r.rows));
  for (const frame of [least, full]) {
    const framed = yield* intoFrame(r, frame);
    if ((yield* normOf(framed, 1)) <= NEAR) return yield* outOfFrame(yield* pade(framed, ENTRYWISE_DEGREE), frame);
  }
  return undefined;
}

/** log A = 2ˢ·log(A^(1/2ˢ)) for a nonsingular A, with each root checked. Nothing if the roots do not come near I. */
export function* logByRoots(a: Dense): Steps<Logarithm | undefined> {
  let [root, r, crossed] = [a, minusIdentity(a), false];
  for (let s = 1; s <= MOST_ROOTS; s++) {
    const next: Root | undefined = yield* unlessRefused(principalRoot(root, true));
    if (!next || !Number.isFinite(largestOf(next.x.data))) break;
    [root, r, crossed] = [next.x, rootMinusIdentity(next.x, r), crossed || next.crossed];
    const log = diagonalOf(root).every(isNearOne) ? yield* logOfOnePlus(r, true) : undefined;
    if (log) return { x: scale(log, s), crossed };
  }
  return undefined;
}
