// Orthogonal factors, built in JavaScript from the reflectors that the routines return.
import { cases } from '../../support/cases.js';
import { Dense, expectClose, identity, multiply, randomMatrices } from '../../support/dense.js';
import type { Precision } from '../../support/precisions.js';
import { fromFull, toFull } from '../../support/storage.js';

/** The vectors stored below the diagonal, with their unit elements. */
export const vectorsOf = (a: Dense): Dense => a.block(0, 0, a.rows, Math.min(a.rows, a.cols)).triangle('L', 'U');

/** Rows and columns in the opposite order, which turns QL into QR. */
export const reversed = (a: Dense): Dense => a.map((_, i, j) => a.get(a.rows - 1 - i, a.cols - 1 - j));

/** H(1)···H(k) for the columns of v. */
export function reflectors(v: Dense, tau: Dense): Dense {
  const reflector = (j: number) => identity(v.rows).minus(v.column(j).times(v.column(j).H).scale(tau.get(j)));
  return multiply(identity(v.rows), ...tau.entries.map((_, j) => reflector(j)));
}

/** The product of the block reflectors I − V·T·Vᴴ whose triangles stand side by side in t. */
export function blockReflectors(v: Dense, t: Dense): Dense {
  let q = identity(v.rows);
  for (let j = 0; j < v.cols; j += t.rows) {
    const width = Math.min(t.rows, v.cols - j);
    const part = v.block(0, j, v.rows, width);
    q = q.minus(multiply(q, part, t.block(0, j, width, width).triangle('U'), part.H));
  }
  return q;
}

/** The factors of A from the result of ?geqrf, ?gelqf, ?geqlf and ?gerqf. */
export const unpack = {
  qr: (f: Dense, tau: Dense) => ({ q: reflectors(vectorsOf(f), tau), triangle: f.triangle('U') }),
  lq: (f: Dense, tau: Dense) => adjoints(unpack.qr(f.H, tau)),
  ql(f: Dense, tau: Dense) {
    const { q, triangle } = unpack.qr(reversed(f), reversed(tau));
    return { q: reversed(q), triangle: reversed(triangle) };
  },
  rq: (f: Dense, tau: Dense) => adjoints(unpack.ql(f.H, tau)),
};

const adjoints = (factors: { q: Dense; triangle: Dense }) => ({ q: factors.q.H, triangle: factors.triangle.H });

/** Expects `apply` to multiply by q and by its adjoint, from each side. C's other dimension is short, then long. */
export function expectMultiplies(p: Precision, q: Dense, apply: (args: Operand) => { c: ArrayLike<number> }): void {
  for (const { side, trans, other } of cases({ side: 'LR', trans: ['N', p.adjoint], other: [2, q.rows + 3] })) {
    const [m, n] = side === 'L' ? [q.rows, other] : [other, q.rows];
    const C = randomMatrices(p, 2).general(m, n);
    const { c } = apply({ side, trans, m, n, c: toFull(p, C) });
    expectClose(p, fromFull(p, c, m, n), side === 'L' ? q.op(trans).times(C) : C.times(q.op(trans)));
  }
}

export type Operand = { side: string; trans: string; m: number; n: number; c: ArrayLike<number> };

/** Turns a routine that takes C as two blocks, A with k rows or columns and B, into one that takes it whole. */
export function inTwoBlocks(p: Precision, k: number, aFirst: boolean, apply: (args: object) => Blocks) {
  return ({ side, trans, m, n, c }: Operand) => {
    const orient = (x: Dense) => (side === 'L' ? x : x.T);
    const C = orient(fromFull(p, c, m, n));
    const [topA, topB] = aFirst ? [0, k] : [C.rows - k, 0];
    const [A, B] = [orient(C.block(topA, 0, k, C.cols)), orient(C.block(topB, 0, C.rows - k, C.cols))];
    const { a, b } = apply({ side, trans, m: B.rows, n: B.cols, k, a: toFull(p, A), b: toFull(p, B) });
    const [newA, newB] = [orient(fromFull(p, a, A.rows, A.cols)), orient(fromFull(p, b, B.rows, B.cols))];
    const entry = (i: number, j: number) => (i >= topA && i < topA + k ? newA.get(i - topA, j) : newB.get(i - topB, j));
    return { c: toFull(p, orient(new Dense(C.rows, C.cols, entry))) };
  };
}

type Blocks = { a: ArrayLike<number>; b: ArrayLike<number> };
