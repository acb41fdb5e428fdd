// A first solution from the stable deflating subspace of the extended pencil (Laub, 1979; Van Dooren, 1981).
import type { Steps } from '../../../call/steps.js';
import { blockOf, identity, setBlock } from '../../../matrix/blocks.js';
import { type Dense, dense, largestOf } from '../../../matrix/dense.js';
import { isComplex } from '../../../matrix/dtype.js';
import { family } from '../../../routines/family.js';
import { makeHermitian } from '../../arithmetic/hermitian.js';
import { product } from '../../arithmetic/product.js';
import { pencilValues, reduceToQz } from '../../spectral/qz.js';
import { countOf, moveToFront, selectionOf, testOf } from '../../spectral/reordering.js';
import { eigenvaluesOf, reduceToSchur } from '../../spectral/schur.js';
import { adjoint, minus, plus, rounded } from '../doubled-matrix.js';
import { inverseOf, type Riccati } from './equation.js';

const geqrf = family('geqrf');
const ormqr = family('ormqr');

/** The Hamiltonian matrix is several times quicker. The QZ algorithm on the pencil inverts nothing. */
export type Method = 'schur' | 'qz';

const negated = (a: Dense): Dense => ({ ...a, data: a.data.map((x) => -x) });

/** The pencil M − λ·L of order 2·n that is left when a QR factorization has eliminated the inputs. */
function* compressedPencil({ time, a, b, q, r, s, e = identity(a.dtype, a.rows) }: Riccati): Steps<[Dense, Dense]> {
  const { rows: n, cols: m, dtype } = b;
  const rows = m + 2 * n;
  // The block rows are the equations of the input, the state and the costate. A block that is left out is zero.
  const stacked = (...columns: (Dense | undefined)[][]): Dense => {
    const all = dense(dtype, rows, columns.length === 1 ? m : 2 * n);
    columns.forEach((blocks, j) => {
      for (const [i, block] of blocks.entries()) if (block) setBlock(all, [0, m, m + n][i], j * n, block);
    });
    return all;
  };
  const ofA = [adjoint(b), undefined, negated(adjoint(a))];
  const ofE = [undefined, undefined, adjoint(e)];
  const costate = time === 'continuous' ? [ofA, ofE] : [ofE, ofA.map((block) => block && negated(block))];
  const pencil = [stacked([adjoint(s), a, negated(q)], costate[0]), stacked([undefined, e], costate[1])];
  const inputs = stacked([r, b, negated(s)]).data;
  const { tau } = yield* geqrf(dtype, { m: rows, n: m, a: inputs });
  const trans = isComplex(dtype) ? 'C' : 'T';
  for (const { data: c } of pencil)
    yield* ormqr(dtype, { side: 'L', trans, m: rows, n: 2 * n, k: m, a: inputs, tau, c });
  return [blockOf(pencil[0], m, 0, 2 * n, 2 * n), blockOf(pencil[1], m, 0, 2 * n, 2 * n)];
}

/** A unitary matrix whose first half spans the stable subspace. Nothing unless half of the eigenvalues are stable. */
function* stableBasis(equation: Riccati, method: Method): Steps<Dense | undefined> {
  const [m, l] = yield* compressedPencil(equation);
  const discrete = equation.time === 'discrete';
  let [s, z, select]: [Dense, Dense?, Int32Array?] = [m];
  if (method === 'qz') {
    const form = yield* reduceToQz(m, l);
    [z, select] = [form.z, selectionOf(m, yield* pencilValues(form), testOf(discrete ? 'iuc' : 'lhp'))];
  } else {
    // Cayley's transform maps the unit disc to the left half-plane, and needs neither A nor R to be regular.
    const divide = yield* inverseOf(discrete ? plus(m, l) : l);
    s = yield* divide(discrete ? rounded(minus(m, l)) : m);
    z = yield* reduceToSchur(s);
    select = selectionOf(s, eigenvaluesOf(s), testOf('lhp'));
  }
  if (countOf(select) !== equation.a.rows) return undefined;
  yield* moveToFront(method === 'qz' ? { s, t: l, z } : { s, z }, select);
  return z;
}

/** The X for which the columns of [I; X·E] span the stable subspace. */
export function* fromSubspace(equation: Riccati, method: Method): Steps<Dense | undefined> {
  const z = yield* stableBasis(equation, method);
  if (!z) return undefined;
  const n = equation.a.rows;
  const [top, bottom] = [blockOf(z, 0, 0, n, n), blockOf(z, n, 0, n, n)];
  const divide = yield* inverseOf(adjoint(equation.e ? yield* product(equation.e, top) : top));
  const x = yield* divide(adjoint(bottom));
  return Number.isFinite(largestOf(x.data)) ? yield* makeHermitian(x) : undefined;
}
