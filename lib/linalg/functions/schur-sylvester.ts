import type { Steps } from '../../call/steps.js';
import { type Dense, withDType } from '../../matrix/dense.js';
import { promote } from '../../matrix/dtype.js';
import { family } from '../../routines/family.js';
import { product } from '../arithmetic/product.js';
import type { TriangularForm } from './triangular-form.js';

const trsylv = family('trsylv');

/** The X with A·X + X·op(B) = C, which is triangular in the Schur bases of A and B. It has the type of C. */
export function* solveInSchurBases(a: TriangularForm, b: TriangularForm, trans: 'N' | 'C', c: Dense): Steps<Dense> {
  const dtype = promote(a.t.dtype, b.t.dtype);
  const [s, u, t, v] = [a.t, a.z, b.t, b.z].map((x) => withDType(x, dtype));
  const work = yield* product(u, withDType(c, dtype), { transa: 'C' });
  const y = yield* product(work, v);
  yield* trsylv(dtype, { trans, m: c.rows, n: c.cols, a: s.data, b: t.data, c: y.data });
  return withDType(yield* product(yield* product(u, y, { into: work }), v, { transb: 'C', into: y }), c.dtype);
}
