// The same problem in another order and other units, and the kinds of matrix on which that has gone wrong.
import { Dense, identity, product, randomMatrices } from '../support/dense.js';
import type { Precision } from '../support/precisions.js';
import { type Random, seeded } from '../support/random.js';
import { given, plain } from './support.js';

/** The k-th unknown is the old one numbered `order[k]`, in a unit of 2^`exponents[order[k]]`. */
export interface Units {
  order: number[];
  exponents: number[];
}

export function randomUnits(random: Random, n: number, bits: number): Units {
  const keys = Array.from({ length: n }, random);
  const order = keys.map((_, i) => i).sort((i, j) => keys[i] - keys[j]);
  return { order, exponents: keys.map(() => Math.round(bits * (2 * random() - 1))) };
}

/** As many bits as leave the entries of a disguised matrix, tiny ones too, in p's range. */
export const bitsOf = (p: Precision): number => (p.single ? 12 : 100);

export const dual = ({ order, exponents }: Units): Units => ({ order, exponents: exponents.map((e) => -e) });

export const disguise = (a: Dense, rows: Units, cols = rows): Dense =>
  a.map((_, k, l) => {
    const [i, j] = [rows.order[k], cols.order[l]];
    return product(a.get(i, j), 2 ** (rows.exponents[i] - cols.exponents[j]));
  });

export const undisguise = (a: Dense, rows: Units, cols = rows): Dense =>
  a.map((_, i, j) =>
    product(a.get(rows.order.indexOf(i), cols.order.indexOf(j)), 2 ** (cols.exponents[j] - rows.exponents[i])),
  );

/** Makers of matrices with entries below 1 in size, or tiny, which p holds exactly. */
export function kinds(p: Precision, seed: number): Record<string, (n: number) => Dense> {
  const random = seeded(seed);
  const { general } = randomMatrices(p, seed);
  const tiny = (): number => 2 ** -Math.round((p.single ? 25 : 50) * (1 + 2 * random()));
  const where = (n: number, keep: (i: number, j: number) => boolean): Dense =>
    general(n).map((z, i, j) => (keep(i, j) ? z : 0));
  const withEntry = (a: Dense, row: number, col: number): Dense =>
    a.map((z, i, j) => (i === row && j === col ? tiny() : z));
  return {
    dense: (n) => general(n),
    tridiagonal: (n) => general(n).band(1, 1),
    triangular: (n) => general(n).triangle('U'),
    'block triangular': (n) => where(n, (i, j) => i >> 1 <= j >> 1),
    'a chain closed by a tiny entry': (n) => withEntry(general(n).band(0, 1), n - 1, 0),
    'sparse with a tiny entry': (n) =>
      withEntry(
        where(n, () => random() < 0.5),
        Math.floor(n * random()),
        Math.floor(n * random()),
      ),
  };
}

/** A/‖A‖₁ + shift·I, roughly, as p holds it: its eigenvalues are within 1 of the shift. */
export const around = (p: Precision, a: Dense, shift: number): Dense =>
  plain(given(p, a.scale(2 ** -Math.ceil(Math.log2(Math.max(1, a.norm('1'))))).plus(identity(a.rows).scale(shift))));

/** Entries of size 1, and on the diagonal rates from 4·n up to far beyond 1/eps. */
export function stiff(p: Precision, seed: number, n: number): Dense {
  const random = seeded(seed);
  const rate = (): number => 4 * n * 2 ** (random() < 0.5 ? 0 : Math.round((p.single ? 36 : 72) * random()));
  return randomMatrices(p, seed)
    .general(n)
    .map((z, i, j) => (i === j ? rate() : z));
}

/** Σ coefficient(k)·Aᵏ by Horner's rule. */
export function series(a: Dense, coefficient: (k: number) => number, terms: number): Dense {
  let sum = new Dense(a.rows, a.rows, (i, j) => (i === j ? coefficient(terms) : 0));
  for (let k = terms - 1; k >= 0; k--)
    sum = sum.times(a).map((z, i, j) => (i === j ? { re: z.re + coefficient(k), im: z.im } : z));
  return sum;
}

/** The largest ratio of an entry of `residual` to that of the sum of the `terms`' products of moduli. */
export function entrywise(residual: Dense, terms: Dense[][]): number {
  const moduli = (a: Dense): Dense => a.map(({ re, im }) => Math.hypot(re, im));
  const scale = terms.map((factors) => factors.map(moduli).reduce((a, b) => a.times(b))).reduce((a, b) => a.plus(b));
  return moduli(residual)
    .map((z, i, j) => z.re && z.re / scale.get(i, j).re)
    .norm('M');
}
