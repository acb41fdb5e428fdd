// Moves chosen eigenvalues to the front of a Schur form, of a matrix or of a pencil.
import type { Complex, FloatArray } from '../../arrays.js';
import type { Steps } from '../../call/steps.js';
import { describe, LapackError } from '../../error.js';
import { blockOf, identity, setBlock } from '../../matrix/blocks.js';
import { type Dense, unfilled } from '../../matrix/dense.js';
import { isComplex, widthOf } from '../../matrix/dtype.js';
import { invalid } from '../../matrix/options.js';
import { family } from '../../routines/family.js';
import { modulus } from '../arithmetic/complex.js';

const gemm = family('gemm');
const lacpy = family('lacpy');
const tgsen = family('tgsen');
const trsen = family('trsen');

type Test = (value: Complex) => boolean;

/**
 * Which eigenvalues come first: those in the left or the right half-plane, inside or outside the unit circle (all
 * without the boundary), or those for which a function returns true.
 */
export type EigenvalueSort = 'lhp' | 'rhp' | 'iuc' | 'ouc' | ((value: Complex) => boolean);

/** An infinite eigenvalue has no sign, so it lies in neither half-plane. */
const REGIONS: Record<string, Test> = {
  lhp: ({ re }) => re < 0 && re > -Infinity,
  rhp: ({ re }) => re > 0 && re < Infinity,
  iuc: (z) => modulus(z) < 1,
  ouc: (z) => modulus(z) > 1,
};

/** The test that the option `sort` stands for. */
export function testOf(sort: unknown): Test {
  if (typeof sort === 'string' && Object.hasOwn(REGIONS, sort)) return REGIONS[sort];
  if (typeof sort !== 'function') {
    throw invalid('sort', `must be 'lhp', 'rhp', 'iuc', 'ouc' or a function of { re, im }, but got ${describe(sort)}`);
  }
  return (value) => {
    const answer: unknown = sort(value);
    if (typeof answer === 'boolean') return answer;
    const got = answer instanceof Promise ? 'a promise' : describe(answer);
    throw invalid('sort', `must return true or false for an eigenvalue, but returned ${got}`);
  };
}

/** A = Q·S·Zᴴ and B = Q·T·Zᴴ. For a single matrix there is no T, and Q is Z. A Q that is not wanted is left out. */
export interface SchurForm {
  s: Dense;
  t?: Dense;
  q?: Dense;
  z: Dense;
}

/** Whether rows k − 1 and k of the Schur form S hold a conjugate pair. */
export const endsPair = ({ rows: n, dtype, data }: Dense, k: number): boolean =>
  !isComplex(dtype) && k > 0 && k < n && data[k + (k - 1) * n] !== 0;

/** 1 for each of S's `values` that passes the test. A real form cannot part a pair, so either half picks both. */
export function selectionOf(s: Dense, values: Complex[], test: Test): Int32Array {
  const select = Int32Array.from(values, (value) => Number(test(value)));
  for (let k = 1; k < s.rows; k++) if (endsPair(s, k)) select.fill(select[k - 1] | select[k], k - 1, k + 1);
  return select;
}

export const countOf = (select: Int32Array): number => select.reduce((sum, picked) => sum + picked, 0);

export const isInFront = (select: Int32Array): boolean => !select.includes(1, countOf(select));

/** The order of the diagonal blocks within which eigenvalues are exchanged one by one. */
const WINDOW = 48;

/** Reorders the diagonal block from `start` up to `end` by LAPACK, and updates the rest by products. */
function* reorderWindow(
  { s, t, q, z }: SchurForm,
  select: Int32Array,
  start: number,
  end: number,
  work: FloatArray,
): Steps<void> {
  const { rows: order, dtype } = s;
  const n = end - start;
  const forms = t ? [s, t] : [s];
  const [a, b] = forms.map((form) => blockOf(form, start, start, n, n));
  const left = identity(dtype, n);
  const right = t ? identity(dtype, n) : left;
  const window = { select: select.slice(start, end), n, q: left.data };
  const { info } = yield* t
    ? tgsen(dtype, { ijob: 0, wantq: true, wantz: true, ...window, a: a.data, b: b.data, z: right.data })
    : trsen(dtype, { job: 'N', compq: 'V', ...window, t: a.data });
  if (info !== 0) {
    const message = 'an eigenvalue that sort picks is too close to one that it leaves for the two to be exchanged';
    throw new LapackError('ERR_NO_CONVERGENCE', message, { routine: t ? 'tgsen' : 'trsen' });
  }
  const from = (x: Dense, row: number, col: number): FloatArray =>
    x.data.subarray((row + col * order) * widthOf(dtype));
  const common = { k: n, alpha: 1, beta: 0, transb: 'N', c: work } as const;
  function* rotateColumns(x: Dense, m: number, by: Dense): Steps<void> {
    if (m === 0) return;
    yield* gemm(dtype, { ...common, transa: 'N', m, n, a: from(x, 0, start), lda: order, b: by.data });
    yield* lacpy(dtype, { uplo: 'A', m, n, a: work, b: from(x, 0, start), ldb: order });
  }
  for (const form of forms) {
    setBlock(form, start, start, form === s ? a : b);
    yield* rotateColumns(form, start, right);
    if (end === order) continue;
    const rows = { m: n, n: order - end, b: from(form, start, end), ldb: order };
    yield* gemm(dtype, { ...common, transa: 'C', a: left.data, ...rows });
    yield* lacpy(dtype, { uplo: 'A', a: work, ...rows });
  }
  if (q) yield* rotateColumns(q, order, left);
  yield* rotateColumns(z, order, right);
}

/**
 * Moves the selected eigenvalues to the front, in their order, and `select` with them. A group of them travels up
 * in a window, as in Kressner, "Block algorithms for reordering standard and generalized Schur forms" (2006).
 */
export function* moveToFront(form: SchurForm, select: Int32Array): Steps<void> {
  const { s } = form;
  // A window grows by one rather than part a pair.
  const work = unfilled(s.dtype, s.rows, Math.min(s.rows, WINDOW + 1)).data;
  while (!isInFront(select)) {
    const top = select.indexOf(0);
    let end = top;
    for (let k = top, size = 0; k < s.rows && (size < WINDOW / 2 || endsPair(s, k)); k++) {
      if (select[k] === 1) [end, size] = [k + 1, size + 1];
    }
    for (let start = end; start > top; ) {
      start = Math.max(top, end - WINDOW);
      if (endsPair(s, start)) start--;
      yield* reorderWindow(form, select, start, end, work);
      const size = countOf(select.subarray(start, end));
      select.fill(0, start, end).fill(1, start, start + size);
      end = start + size;
    }
  }
}
