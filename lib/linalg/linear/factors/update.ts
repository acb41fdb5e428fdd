// Has the addon change a kept factorization by a matrix of rank one. docs/factorizations.md gives the reasoning.
import type { DType } from '../../../arrays.js';
import { Handle } from '../../../call/handle.js';
import type { Steps } from '../../../call/steps.js';
import { LapackError } from '../../../error.js';
import { assertFinite, type Dense, dense, writable } from '../../../matrix/dense.js';
import { isSingle, promote } from '../../../matrix/dtype.js';
import { vectorOf } from '../../../matrix/input.js';
import { invalid } from '../../../matrix/options.js';
import { family } from '../../../routines/family.js';
import { statusOf } from '../solve/native.js';
import { METHODS } from '../solve/result.js';
import { columnsOfQ, type Factored, factor } from './factor.js';

const nativeResume = family('resume');
const nativeUpdate = family('update');

const LETTERS = { float32: 'S', float64: 'D', complex64: 'C', complex128: 'Z' } as const;

/** The argument `name`, which must have one finite entry for each of the rows or columns of A. */
export function directionOf(input: unknown, name: string, a: Factored, side: 'rows' | 'cols'): Dense {
  const vector = vectorOf(input, name);
  if (vector.rows !== a[side]) {
    throw invalid(name, `must have ${a[side]} entries, as A is ${a.rows}×${a.cols}, but has ${vector.rows}`);
  }
  assertFinite(vector, name);
  return vector;
}

/** Forming Q from reflectors costs as much as factoring, so it is done once for all the updates of one object. */
const origins = new WeakMap<Factored, Handle>();

/** The factorization in the form from which updates of this type start. */
function* originOf(factored: Factored, dtype: DType): Steps<Handle> {
  const { method, pivot, updated = false } = factored;
  const sameType = dtype === factored.dtype;
  const known = sameType && (updated ? factored.handle : origins.get(factored));
  if (known) return known;
  const handle = new Handle();
  const recipe = { structure: METHODS.indexOf(method), pivot, k: columnsOfQ(factored) };
  const from = { origin: factored.handle.id, precision: LETTERS[factored.dtype], updated };
  handle.weigh((yield* nativeResume(dtype, { handle: handle.id, ...from, ...recipe })).bytes);
  if (sameType) origins.set(factored, handle);
  return handle;
}

function refusalOf(
  result: { info: number; row: number },
  { method }: Factored,
  subtracts: boolean,
  dtype: DType,
): LapackError {
  const routine = `${method}(A).${subtracts ? 'downdate' : 'update'}`;
  const matrix = method === 'qr' ? 'A + u·vᴴ' : `A ${subtracts ? '−' : '+'} v·vᴴ`;
  const status = statusOf(result);
  if (status === 'nonFiniteA') {
    const advice = isSingle(dtype) ? '; try double precision' : '';
    return new LapackError('ERR_NON_FINITE', `${matrix} overflows the range of ${dtype}${advice}`, { routine });
  }
  const cancelled = `the updates have cancelled so far, or come so near to underflow, that the digits of ${matrix} are lost; factor that matrix itself`;
  if (method === 'qr') return new LapackError('ERR_SINGULAR', cancelled, { routine, argument: 'v' });
  const { row: minor } = result;
  const message =
    status === 'notPositiveDefinite'
      ? `${matrix} must be positive definite, but its leading ${minor}×${minor} block is not, to working precision`
      : `${matrix} cannot be shown to be positive definite: ${cancelled}`;
  return new LapackError('ERR_NOT_POSITIVE_DEFINITE', message, { routine, argument: 'v', minor });
}

/** The factorization of A ± u·vᴴ, in the type that holds all three. */
export function* updated(factored: Factored, left: Dense, right: Dense, subtracts = false): Steps<Factored> {
  const { rows, cols, method, pivot, full } = factored;
  const dtype = promote(factored.dtype, promote(left.dtype, right.dtype));
  if (rows * cols === 0) return yield* factor(dense(dtype, rows, cols), method, 'B', pivot, full);
  const v = writable(right, dtype).data;
  const u = left === right ? v : writable(left, dtype).data;
  const origin = yield* originOf(factored, dtype);
  const handle = new Handle();
  const length = method === 'qr' ? cols : 0;
  const args = { handle: handle.id, origin: origin.id, subtracts, m: rows, n: cols, u, v, length };
  const result = yield* nativeUpdate(dtype, args);
  // Using the origin here keeps it from being collected while a job waits for its turn.
  origin.weigh(0);
  if (result.info !== 0) throw refusalOf(result, factored, subtracts, dtype);
  handle.weigh(result.bytes);
  return {
    handle,
    adjoint: false,
    rows,
    cols,
    dtype,
    method,
    pivot,
    full,
    p: result.p as Factored['p'],
    updated: true,
  };
}
