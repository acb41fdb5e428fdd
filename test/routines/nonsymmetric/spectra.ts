// Eigenvalues and eigenvectors as the routines store them, and problems whose answers are known.
import { expect } from 'vitest';
import type { Complex, FloatArray } from '../../../lib/arrays.js';
import {
  abs,
  conj,
  Dense,
  diag,
  expectClose,
  expectUnitary,
  fromRows,
  identity,
  multiply,
  product,
  randomMatrices,
} from '../../support/dense.js';
import type { Precision } from '../../support/precisions.js';
import { fromFull, fromVector } from '../../support/storage.js';

type Arrays = Record<string, FloatArray>;

/** Eigenvalues as ratios alpha / beta. */
export interface Spectrum {
  alpha: Complex[];
  beta: Complex[];
}

/** The eigenvalues in a routine's result, whichever arguments hold them. */
export function spectrum(p: Precision, result: Arrays): Spectrum {
  const im = result.wi ?? result.alphai;
  const alpha = p.complex
    ? fromVector(p, result.w ?? result.alpha).entries
    : Array.from(result.wr ?? result.alphar, (re, j) => ({ re, im: im[j] }));
  return { alpha, beta: result.beta ? fromVector(p, result.beta).entries : alpha.map(() => ({ re: 1, im: 0 })) };
}

export const ratios = ({ alpha, beta }: Spectrum): Complex[] =>
  alpha.map((z, j) => product(product(z, conj(beta[j])), abs(beta[j]) ** -2));

export const ofValues = (alpha: Complex[]): Spectrum => ({ alpha, beta: alpha.map(() => ({ re: 1, im: 0 })) });

/** Complex eigenvectors from their columns, where a real routine keeps a conjugate pair as two real ones. */
export function eigenvectors(p: Precision, data: FloatArray, n: number, { alpha }: Spectrum): Dense {
  const v = fromFull(p, data, n, alpha.length);
  return v.map((z, i, j) => {
    if (p.complex || alpha[j].im === 0) return z;
    return alpha[j].im > 0 ? { re: z.re, im: v.get(i, j + 1).re } : { re: v.get(i, j - 1).re, im: -z.re };
  });
}

/** Expects beta·A·v = alpha·B·v for the columns of `vr`, and its mirror image for those of `vl`. */
export function expectEigenvectors(p: Precision, result: Arrays, values: Spectrum, a: Dense, b = identity(a.rows)) {
  const [alpha, beta] = [diag(values.alpha), diag(values.beta)];
  const [u, v] = [result.vl, result.vr].map((data) => eigenvectors(p, data, a.rows, values));
  const scale = a.norm() * beta.norm('M') + b.norm() * alpha.norm('M');
  expectClose(p, multiply(a, v, beta), multiply(b, v, alpha), scale * v.norm('M'));
  expectClose(p, multiply(beta, u.H, a), multiply(alpha, u.H, b), scale * u.norm('M'));
  for (let j = 0; j < v.cols; j++) expect(Math.min(u.column(j).norm(), v.column(j).norm())).toBeGreaterThan(0);
}

/** Expects A = Q·S·Zᴴ with Q and Z unitary and S zero below `below` subdiagonals. Returns S. */
export function expectReduced(p: Precision, a: Dense, [q, s, z]: FloatArray[], below: number): Dense {
  const [left, middle, right] = [q, s, z].map((data) => fromFull(p, data, a.rows, a.rows));
  expectUnitary(p, left);
  expectUnitary(p, right);
  expectClose(p, multiply(left, middle.band(below, Infinity), right.H), a);
  return middle;
}

/** The subdiagonals that a Schur form may have. */
export const schurBand = (p: Precision): number => (p.complex ? 0 : 1);

/** Expects the same well-conditioned eigenvalues in any order. */
export function expectSameSet(p: Precision, actual: Complex[], expected: Complex[]): void {
  expect(actual).toHaveLength(expected.length);
  const scale = diag(expected).norm() * expected.length;
  const distance = (x: Complex, y: Complex): number => Math.hypot(x.re - y.re, x.im - y.im);
  for (const z of expected) {
    const nearest = actual.reduce((x, y) => (distance(x, z) <= distance(y, z) ? x : y));
    expectClose(p, nearest, z, scale);
  }
}

/** The eigenvalues of `knownSchur`: distinct, and on both sides of the imaginary axis and of the unit circle. */
export const KNOWN: Complex[] = [
  { re: 3, im: 0 },
  { re: -0.25, im: 0.5 },
  { re: -0.25, im: -0.5 },
  { re: 0.5, im: 0 },
  { re: 1.5, im: 2 },
  { re: 1.5, im: -2 },
  { re: -2, im: 0 },
];

/** A generalized Schur form (s, t) with the eigenvalues KNOWN, in that order. With `unit`, t is the identity. */
export function knownPair(p: Precision, unit = false): { s: Dense; t: Dense } {
  const n = KNOWN.length;
  const random = randomMatrices(p, 7);
  const beta = unit ? KNOWN.map(() => 1) : [2, 1, 1, 0.5, 4, 4, 1];
  const inBlock = (i: number, j: number): boolean => Math.abs(i - j) === 1 && KNOWN[Math.min(i, j)].im > 0;
  const above = (i: number, j: number) => (i < j && !inBlock(i, j) ? product(random.scalar(), 0.25) : 0);
  const s = new Dense(n, n, (i, j) => {
    const z = product(KNOWN[i], beta[i]);
    if (i === j) return p.complex ? z : z.re;
    return !p.complex && inBlock(i, j) ? z.im * (i < j ? 2 : 0.5) : above(i, j);
  });
  return { s, t: unit ? identity(n) : new Dense(n, n, (i, j) => (i === j ? beta[i] : above(i, j))) };
}

export const knownSchur = (p: Precision): Dense => knownPair(p, true).s;

/** A product of three Householder reflectors. */
export function randomUnitary(p: Precision, n: number, seed: number): Dense {
  const random = randomMatrices(p, seed);
  const reflector = (v: Dense): Dense => identity(n).minus(v.times(v.H).scale(2 / v.norm() ** 2));
  return multiply(...[0, 1, 2].map(() => reflector(random.vector(n))));
}

/** Full matrices with the eigenvalues KNOWN: a pair, or with `unit` a alone. */
export function knownProblem(p: Precision, unit = false): { a: Dense; b: Dense } {
  const { s, t } = knownPair(p, unit);
  const [q, z] = [1, unit ? 1 : 2].map((seed) => randomUnitary(p, s.rows, seed));
  return { a: multiply(q, s, z.H), b: multiply(q, t, z.H) };
}

/** A matrix that balancing both permutes and scales: row 1 and column 3 isolate eigenvalues. */
export function unbalanced(p: Precision, seed: number): Dense {
  const isolated = (i: number, j: number): boolean => i !== j && (i === 1 || j === 3);
  return randomMatrices(p, seed)
    .general(6)
    .map((z, i, j) => (isolated(i, j) ? 0 : product(z, 4 ** (i - j))));
}

/** Both eigenvalues have the reciprocal condition number 3/5, and their separation is 3. */
export const TWO_BY_TWO = fromRows([
  [1, 4],
  [0, -2],
]);

/** For selecting by position. */
export const marks = (...chosen: number[]): Int32Array => Int32Array.from(KNOWN, (_, j) => Number(chosen.includes(j)));
