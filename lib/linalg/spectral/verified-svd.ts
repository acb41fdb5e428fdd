// `accuracy: 'verified'` of svd.
import type { Steps } from '../../call/steps.js';
import { copyOf, type Dense } from '../../matrix/dense.js';
import { realOf } from '../../matrix/dtype.js';
import { family } from '../../routines/family.js';
import type { SingularFactors } from './graded-svd.js';
import { doubleOf, inType } from './grading.js';
import { assertProved, keepProposals, rounded } from './verified.js';

const svverify = family('svverify');

const UNPROVED = "the singular values of A could not be enclosed, as LAPACK's vectors are far from orthogonal";

/** Every triplet of a private A. `propose` is the ordinary SVD with vectors, which destroys its matrix. */
export function* verifiedFactors(
  given: Dense,
  propose: (a: Dense) => Steps<SingularFactors>,
): Steps<SingularFactors & { errorBounds: Float64Array }> {
  const { rows: m, cols: n, dtype } = given;
  const a = inType(given, doubleOf(dtype));
  const { u, s: proposed, vt } = yield* propose(copyOf(a));
  const { s, bounds, info } = yield* svverify(a.dtype, {
    m,
    n,
    a: a.data,
    u: u.data,
    vt: vt.data,
    s: proposed.slice(),
  });
  assertProved(info, UNPROVED, 'A');
  const all = { values: s, errorBounds: bounds as Float64Array };
  keepProposals(all, proposed, -1);
  const { values, errorBounds } = rounded(all, realOf(dtype), [0, s.length], 'a singular value');
  return { u: inType(u, dtype), s: values, vt: inType(vt, dtype), errorBounds };
}
