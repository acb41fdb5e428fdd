// A balanced pencil with eigenvalues far beyond ‖A‖/‖B‖ has a B that looks singular, and the QZ iteration calls them
// infinite. If B is well conditioned in units of its own they are finite, and the largest eigenvalues of B⁻¹·A.
import type { Steps } from '../../../call/steps.js';
import { copyOf, type Dense, largestOf, withDType } from '../../../matrix/dense.js';
import { epsOf, promote } from '../../../matrix/dtype.js';
import { family } from '../../../routines/family.js';
import { modulus } from '../../arithmetic/complex.js';
import { columnOf } from './columns.js';
import type { Eigenproblem, Eigensystem, Sides } from './drivers.js';
import { balancePencil, problemIn, systemOutOf } from './frames.js';
import { isNonsingular } from './nonsingular.js';
import { mapProblem } from './residuals.js';

const gesv = family('gesv');
const getrs = family('getrs');

/** Replaces the values of `system` beyond `size`/√eps, with their vectors. `standard` solves a problem with no B. */
export function* recoverLargeValues(
  given: Eigenproblem & { b: Dense },
  system: Eigensystem,
  size: number,
  standard: (problem: Eigenproblem, sides: Sides) => Steps<Eigensystem>,
): Steps<void> {
  const rootEps = Math.sqrt(epsOf(given.a.dtype));
  const limit = size / rootEps;
  const largeOf = ({ values }: Eigensystem): number[] => values.flatMap((z, j) => (modulus(z) > limit ? [j] : []));
  const lost = largeOf(system);
  if (lost.length === 0 || !(yield* isNonsingular(given.b, rootEps))) return;

  const { frames } = yield* balancePencil(given.b, given.b);
  const dtype = promote(given.a.dtype, 'float64');
  const n = given.a.rows;
  const framed = yield* problemIn(
    frames,
    mapProblem(given, (x) => withDType(x, dtype)),
  );
  const [quotient, lu] = [copyOf(framed.a), copyOf(framed.b as Dense)];
  const { ipiv } = yield* gesv(dtype, { n, nrhs: n, a: lu.data, b: quotient.data });
  if (!Number.isFinite(largestOf(quotient.data))) return;
  const sides = { left: system.left !== undefined, right: system.right !== undefined };
  const reduced = yield* standard({ a: quotient, b: undefined }, sides);
  if (reduced.left) {
    const { dtype: complex, data: b } = reduced.left;
    yield* getrs(complex, { trans: 'C', n, nrhs: n, a: withDType(lu, complex).data, ipiv, b });
  }
  const found = systemOutOf(frames, reduced, framed.exponent, sides);
  const large = largeOf(found);
  if (large.length !== lost.length) return;
  for (const [k, j] of lost.entries()) {
    system.values[j] = found.values[large[k]];
    for (const side of ['left', 'right'] as const) {
      if (system[side] && found[side]) columnOf(system[side], j).set(columnOf(found[side], large[k]));
    }
  }
}
