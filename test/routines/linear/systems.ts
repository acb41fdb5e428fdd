// One small system for each kind of matrix and storage, so that each verb (sv, trs, con, …) is tested once for all.
import type { FloatArray } from '../../../lib/arrays.js';
import { Dense, expectClose, randomMatrices } from '../../support/dense.js';
import { type Precision, precisions, type Routine, realOf, routine } from '../../support/precisions.js';
import { fromFull, halfBand, toBand, toFull, toPacked, toVector } from '../../support/storage.js';

// biome-ignore lint/suspicious/noExplicitAny: the arguments of a routine picked at run time
export type Args = Record<string, any>;

// All different, so that no two can be swapped unnoticed.
export const [n, nrhs, kl, ku, kd] = [7, 4, 2, 1, 3];

export interface System {
  name: string;
  p: Precision;
  /** The letters of the real routines: `sy` also stands for `he`. */
  kind: string;
  a: Dense;
  /** The arguments that describe the storage. */
  shape: Args;
  /** The arrays that hold a matrix of this kind, with NaN wherever they hold no entry. */
  store(a: Dense): Args;
  /** The same, with room for the factors. */
  storeToFactor(a: Dense): Args;
  /** `trans` in each of its values, or nothing if the routines take none. */
  transposes: { trans?: string }[];
  /** The member for a verb, with `shape` filled in. */
  call(verb: string, args: Args): ReturnType<Routine>;
}

/** Rounded to a few bits, so that products with small integers are exact in single precision. */
const coarse = (a: Dense): Dense => a.map((z) => ({ re: Math.round(64 * z.re) / 64, im: Math.round(64 * z.im) / 64 }));

/** A small diagonal forces row exchanges and 2×2 pivots. */
const weakDiagonal = (a: Dense): Dense => a.map((z, i, j) => (i === j && i % 3 ? { re: z.re / 8, im: z.im / 8 } : z));

function systemsIn(p: Precision): System[] {
  const random = randomMatrices(p, 11);
  const found: System[] = [];
  const add = (kind: string, a: Dense, shape: Args, store: System['store'], hermitian = false): void => {
    found.push({
      name: [p.letter + kind, hermitian && 'Hermitian', shape.uplo, shape.diag].filter(Boolean).join(' '),
      p,
      kind,
      a: coarse(a),
      shape,
      store,
      storeToFactor: kind === 'gb' ? (m) => ({ ab: toBand(p, m, kl, kl + ku) }) : store,
      transposes: /^[gt]/.test(kind) ? [{ trans: 'N' }, { trans: 'T' }, { trans: 'C' }] : [{}],
      call: (verb, args) => routine(p, kind + verb, hermitian ? 'hermitian' : 'symmetric')({ n, ...shape, ...args }),
    });
  };
  const diagonal = (a: Dense, k: number, q = p): FloatArray => toVector(q, a.diagonal(k));

  add('ge', random.general(n), {}, (a) => ({ a: toFull(p, a) }));
  add('gb', random.banded(n, n, kl, ku), { kl, ku }, (a) => ({ ab: toBand(p, a, kl, ku) }));
  add('gt', random.banded(n, n, 1, 1), {}, (a) => ({ dl: diagonal(a, -1), d: diagonal(a, 0), du: diagonal(a, 1) }));
  add('pt', random.positiveDefinite(n, 1), {}, (a) => ({ d: diagonal(a, 0, realOf(p)), e: diagonal(a, -1) }));
  for (const uplo of ['U', 'L']) {
    const full = (a: Dense): Args => ({ a: toFull(p, a, { uplo }) });
    const packed = (a: Dense): Args => ({ ap: toPacked(p, a, uplo) });
    const band = (a: Dense): Args => ({ ab: toBand(p, a, ...halfBand(uplo, kd)) });
    add('po', random.positiveDefinite(n), { uplo }, full);
    add('pp', random.positiveDefinite(n), { uplo }, packed);
    add('pb', random.positiveDefinite(n, kd), { uplo, kd }, band);
    for (const hermitian of p.complex ? [false, true] : [false]) {
      const a = weakDiagonal(hermitian ? random.hermitian(n) : random.symmetric(n));
      add('sy', a, { uplo }, full, hermitian);
      add('sp', a, { uplo }, packed, hermitian);
    }
    for (const diag of ['N', 'U']) {
      add('tr', random.triangular(n, uplo).triangle(uplo, diag), { uplo, diag }, full);
      add('tp', random.triangular(n, uplo).triangle(uplo, diag), { uplo, diag }, packed);
      add('tb', random.triangular(n, uplo, kd).triangle(uplo, diag), { uplo, diag, kd }, band);
    }
  }
  return found;
}

const all = precisions.flatMap(systemsIn);

/** The systems of the kinds in a list such as 'ge gb', or all of them. */
export const systems = (kinds?: string): System[] => all.filter(({ kind }) => kinds?.includes(kind) ?? true);

export const isTriangular = (s: System): boolean => s.kind.startsWith('t');

/** The arguments by which the factors go to the other routines. A triangular matrix is its own factor. */
export function factor(s: System, variant = '', a = s.a): Args {
  if (isTriangular(s)) return s.store(a);
  const { info, ...factors } = s.call(`trf${variant}`, {
    ...(/ge|gb/.test(s.kind) && { m: n }),
    ...s.storeToFactor(a),
  });
  if (info !== 0) throw new Error(`${s.name}: the factorization gave info ${info}.`);
  return factors;
}

const factorNames: Record<string, string> = { a: 'af', ab: 'afb', ap: 'afp', dl: 'dlf', d: 'df', du: 'duf', e: 'ef' };

/** The factors under the names that they have beside the matrix itself. */
export const beside = (factors: Args): Args =>
  Object.fromEntries(Object.entries(factors).map(([name, value]) => [factorNames[name] ?? name, value]));

/** Alone among the tridiagonal routines, the complex `pttrs` and `ptrfs` ask which off-diagonal they are given. */
export const offDiagonal = (s: System): Args => (s.kind === 'pt' && s.p.complex ? { uplo: 'L' } : {});

/** A solution of small integers, for which op(A)·X is exact. */
export const solution = (p: Precision): Dense =>
  new Dense(n, nrhs, (i, j) => ({ re: ((3 * i + 5 * j) % 11) - 5, im: p.complex ? ((i + 2 * j) % 5) - 2 : 0 }));

/** Expects op(A)·X = B up to a small backward error. */
export function expectSolves(p: Precision, a: Dense, x: FloatArray, b: Dense, ld?: number): Dense {
  const found = fromFull(p, x, a.cols, b.cols, { ld });
  expectClose(p, a.times(found), b, a.norm() * found.norm());
  return found;
}
