import type { Complex } from '../../arrays.js';
import type { Steps } from '../../call/steps.js';
import { identity } from '../../matrix/blocks.js';
import type { Dense } from '../../matrix/dense.js';
import { family } from '../../routines/family.js';
import { product } from '../arithmetic/product.js';
import type { TriangularForm } from '../functions/triangular-form.js';
import { eigenvaluesOf } from '../spectral/schur.js';

const tglyap = family('tglyap');

export type Time = 'continuous' | 'discrete';

/** Qᴴ·A·Z = S and Qᴴ·E·Z = T, where (S, T) is a generalized Schur form with the eigenvalues `values`. */
export interface TriangularPencil {
  s: Dense;
  t: Dense;
  q: Dense;
  z: Dense;
  values: Complex[];
}

/** That of A and E = I. */
export const pencilOf = ({ t, z }: TriangularForm): TriangularPencil => ({
  s: t,
  t: identity(t.dtype, t.rows),
  values: eigenvaluesOf(t),
  q: z,
  z,
});

/** The X with A·X·Eᴴ + E·X·Aᴴ = C, or in discrete time with A·X·Aᴴ − E·X·Eᴴ = C. */
export function* solveInPencilBases({ s, t, q, z }: TriangularPencil, time: Time, c: Dense): Steps<Dense> {
  const { rows: n, dtype } = s;
  const work = yield* product(q, c, { transa: 'C' });
  const y = yield* product(work, q);
  yield* tglyap(dtype, { time: time === 'discrete' ? 'D' : 'C', n, s: s.data, t: t.data, c: y.data });
  return yield* product(yield* product(z, y, { into: work }), z, { transb: 'C', into: y });
}
