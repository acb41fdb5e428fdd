// The order and the units in which a square matrix is worked on. Neither rounds anything.
import type { Steps } from '../../call/steps.js';
import { type Dense, dense } from '../../matrix/dense.js';
import { family } from '../../routines/family.js';

const gebalance = family('gebalance');
const gepattern = family('gepattern');
const gereframe = family('gereframe');

/** Up to this order the careful ways cost little, so they are taken on slighter evidence. */
export const SMALL_ORDER = 64;

/** A scaling by no more bits than this can do neither much good nor much harm. */
export const MILD_RANGE = 3;

/** The basis whose k-th vector is the unit vector i = `order[k]`, times 2^`exponents[i]`. */
export interface Frame {
  order: Int32Array;
  exponents: Int32Array;
}

/** The bases for the rows and for the columns of a matrix. */
export interface Frames {
  rows: Frame;
  cols: Frame;
}

export const similarity = (frame: Frame): Frames => ({ rows: frame, cols: frame });

/** What the zeros and the sizes of the entries show. */
export interface Pattern {
  /** The diagonal block of each row in the block upper triangular form, and the number of those. */
  block: Int32Array;
  blocks: number;
  /** Whether some order makes the matrix triangular. */
  triangular: boolean;
  /** The frame of that form, with no scaling. */
  plain: Frame;
  /** The largest entry over the size of the smallest row or column. */
  grading: number;
  /** The bits by which balancing would scale, or Infinity if that was not found on the way. */
  range: number;
  /** Whether some row or column is far smaller than that, or in a small matrix, its part off the diagonal. */
  graded: boolean;
  /**
   * Whether it is that or balancing would scale it widely, so that an error which is small in norm may not be small.
   */
  uneven: boolean;
  /** Whether each row is near its column, with too many entries for a grading to hide along a chain. */
  balanced: boolean;
}

export const unscaled = (order: Int32Array): Frame => ({ order, exponents: new Int32Array(order.length) });

export function naturalOrder(n: number): Int32Array {
  const order = new Int32Array(n);
  for (let i = 0; i < n; i++) order[i] = i;
  return order;
}

export const isScaled = ({ exponents }: Frame): boolean => exponents.some((e) => e !== 0);

export const isIdentity = (frame: Frame): boolean => !isScaled(frame) && frame.order.every((i, k) => i === k);

/** The frame of the adjoint, and of left eigenvectors. */
export const dualOf = ({ order, exponents }: Frame): Frame => ({ order, exponents: exponents.map((e) => -e) });

export function* patternOf({ rows: n, dtype, data: a }: Dense): Steps<Pattern> {
  const { block, blocks, grading, range, graded, uneven, balanced } = yield* gepattern(dtype, { n, a });
  const order = naturalOrder(n);
  if (blocks > 1) order.sort((i, j) => block[i] - block[j] || i - j);
  const [triangular, plain] = [blocks === n, unscaled(order)];
  return { block, blocks, triangular, plain, grading, range, graded: !!graded, uneven: !!uneven, balanced: !!balanced };
}

/** Frames in block triangular order, with the large entries of each block first. */
export interface Balance {
  /** Gives each diagonal block its least norm. It comes to nearly the same matrix from any order and units. */
  full: Frame;
  /** Scales no more than brings the largest entry down to that of `full`, or to the floor. */
  least: Frame;
  /** The bits by which `full` scales within a block. */
  range: number;
}

export function* balance({ rows: n, dtype, data: a }: Dense, { block }: Pattern, floor = 0): Steps<Balance> {
  const { order, full, least, range } = yield* gebalance(dtype, { n, a, block, floor });
  return { full: { order, exponents: full }, least: { order, exponents: least }, range };
}

/**
 * Balancing can do harm as well as good (Watkins, 2006; James, Langou and Lowery, 2014), and only a residual tells
 * which. These are the frames to try in turn, down to no scaling.
 */
export function fallbacks({ full, least }: Balance): Frame[] {
  const frames = [full, least, unscaled(full.order)];
  const same = (p: Frame, q: Frame): boolean => p.exponents.every((e, i) => e === q.exponents[i]);
  return frames.filter((frame, k) => frames.findIndex((other) => same(frame, other)) === k);
}

/** Those for a function or an equation. */
export function* framesToTry(a: Dense, pattern: Pattern, floor = 0): Steps<Frame[]> {
  return pattern.uneven ? fallbacks(yield* balance(a, pattern, floor)) : [pattern.plain];
}

function* reframe(way: 'I' | 'O', a: Dense, rows: Frame, cols: Frame): Steps<Dense> {
  if (isIdentity(rows) && isIdentity(cols)) return a;
  const { rows: m, cols: n, dtype } = a;
  const frames = { rows: rows.order, r: rows.exponents, cols: cols.order, c: cols.exponents };
  return dense(dtype, m, n, (yield* gereframe(dtype, { way, m, n, a: a.data, ...frames })).b);
}

/** R⁻¹·A·C for the bases R and C. It is A itself if they are the identity. */
export const intoFrame = (a: Dense, rows: Frame, cols: Frame = rows): Steps<Dense> => reframe('I', a, rows, cols);

/** R·A·C⁻¹, in the same way. */
export const outOfFrame = (a: Dense, rows: Frame, cols: Frame = rows): Steps<Dense> => reframe('O', a, rows, cols);
