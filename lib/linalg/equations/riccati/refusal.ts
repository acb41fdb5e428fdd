// Why no stabilising solution was found.
import type { Complex } from '../../../arrays.js';
import type { Steps } from '../../../call/steps.js';
import { LapackError } from '../../../error.js';
import { columnsOf } from '../../../matrix/blocks.js';
import { copyOf, type Dense, dense, largestOf, withDType } from '../../../matrix/dense.js';
import { modulus } from '../../arithmetic/complex.js';
import { product } from '../../arithmetic/product.js';
import { unlessRefused } from '../../spectral/convergence.js';
import { byDriver } from '../../spectral/nonsymmetric/drivers.js';
import { scatter } from '../uniqueness.js';
import type { Riccati } from './equation.js';
import type { Verdict } from './newton.js';

/** What counts as 0 in a left eigenvector's product with B, and in the distance of an eigenvalue from the boundary. */
const NEGLIGIBLE = 2 ** -42;

/**
 * An eigenvalue that is not stable and that no feedback moves: its left eigenvector has yᴴ·B = 0 (Hautus, 1969).
 * An arbitrary feedback first parts it from any equal one that can be moved.
 */
function* unstabilisableMode({ time, a, b, e }: Riccati): Steps<Complex | undefined> {
  const { rows: n, cols: m, dtype } = b;
  const sizes = Array.from({ length: m }, (_, j) => largestOf(columnsOf(b, j, j + 1).data) || 1);
  const inputs = { ...b, data: b.data.map((x, k) => x / sizes[Math.floor((k * m) / b.data.length)]) };
  const size = largestOf(a.data) || 1;
  const gain = dense(dtype, m, n);
  gain.data.set(gain.data.map((_, k) => (size * scatter(k)) / Math.sqrt(m * n)));
  const loop = yield* product(inputs, gain, { into: copyOf(a), beta: 1 });
  const system = yield* byDriver({ a: loop, b: e && copyOf(e) }, { left: true, right: false }, 'P');
  const left = system.left as Dense;
  const reach = yield* product(withDType(inputs, left.dtype), left, { transa: 'C' });
  return system.values.find((z, j) => {
    const stable = (time === 'discrete' ? 1 - modulus(z) : -z.re) > NEGLIGIBLE * size;
    return !stable && largestOf(columnsOf(reach, j, j + 1).data) <= NEGLIGIBLE;
  });
}

function describeMode({ re, im }: Complex, unit: number): string {
  const short = (x: number): number => (Math.abs(x) <= NEGLIGIBLE ? 0 : Number((x * unit).toPrecision(4)));
  return short(im) === 0 ? `${short(re)}` : `${short(re)}${im < 0 ? '' : '+'}${short(im)}i`;
}

/** The error for an equation in balanced units, in which eigenvalues are divided by `unit`. */
export function* refusal(equation: Riccati, unit: number, verdicts: Verdict[], routine: string): Steps<LapackError> {
  const none = (cause: string): LapackError =>
    new LapackError('ERR_SINGULAR', `the equation has no stabilising solution: to working precision, ${cause}`, {
      routine,
    });
  const discrete = equation.time === 'discrete';
  const mode = yield* unlessRefused(unstabilisableMode(equation));
  if (mode) return none(`(A, B) is not stabilisable, since B cannot move the eigenvalue ${describeMode(mode, unit)}`);
  if (verdicts.includes('inaccurate') && !verdicts.includes('marginal')) {
    const message =
      'the equation is too ill-conditioned for a solution that is accurate and stabilising in double precision';
    return new LapackError('ERR_NO_CONVERGENCE', message, { routine });
  }
  if (verdicts.includes('singular')) return none(`${discrete ? 'R + Bᴴ·X·B' : 'R'} is singular`);
  const [kind, boundary] = discrete ? ['symplectic', 'unit circle'] : ['Hamiltonian', 'imaginary axis'];
  const onBoundary = `its ${kind} pencil has eigenvalues on the ${boundary}`;
  if (verdicts.includes('marginal'))
    return none(`${onBoundary}, as when Q gives no weight to a mode of A that lies there`);
  return none(`${onBoundary}, or its stable subspace gives no X of a size that can be computed`);
}
