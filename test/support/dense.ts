// Complex matrices in plain JavaScript, slow and obvious, to judge the library by. Indices are 0-based.
import { expect } from 'vitest';
import type { Complex } from '../../lib/arrays.js';
import type { Precision } from './precisions.js';
import { seeded } from './random.js';

export type Scalar = number | Complex;

export const complex = (z: Scalar): Complex => (typeof z === 'number' ? { re: z, im: 0 } : z);
export const conj = (z: Scalar): Complex => ({ re: complex(z).re, im: -complex(z).im });
export const abs = (z: Scalar): number => Math.hypot(complex(z).re, complex(z).im);

export function product(x: Scalar, y: Scalar): Complex {
  const [a, b] = [complex(x), complex(y)];
  return { re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re };
}

/** An immutable matrix. A vector is one column. */
export class Dense {
  /** By columns. */
  readonly entries: Complex[] = [];

  constructor(
    readonly rows: number,
    readonly cols: number,
    entry: (i: number, j: number) => Scalar,
  ) {
    for (let j = 0; j < cols; j++) for (let i = 0; i < rows; i++) this.entries.push(complex(entry(i, j)));
  }

  get(i: number, j = 0): Complex {
    if (!(i >= 0 && i < this.rows && j >= 0 && j < this.cols)) {
      throw new RangeError(`(${i}, ${j}) is outside a ${this.rows}×${this.cols} matrix.`);
    }
    return this.entries[i + j * this.rows];
  }

  map(f: (z: Complex, i: number, j: number) => Scalar): Dense {
    return new Dense(this.rows, this.cols, (i, j) => f(this.get(i, j), i, j));
  }

  get T(): Dense {
    return new Dense(this.cols, this.rows, (i, j) => this.get(j, i));
  }

  get H(): Dense {
    return this.T.map(conj);
  }

  /** The matrix, its transpose or its adjoint, for 'N', 'T' or 'C'. */
  op(trans: string): Dense {
    return trans === 'N' ? this : trans === 'T' ? this.T : this.H;
  }

  scale(alpha: Scalar): Dense {
    return this.map((z) => product(alpha, z));
  }

  plus(b: Dense): Dense {
    expect([b.rows, b.cols], 'shape').toEqual([this.rows, this.cols]);
    return this.map((z, i, j) => ({ re: z.re + b.get(i, j).re, im: z.im + b.get(i, j).im }));
  }

  minus(b: Dense): Dense {
    return this.plus(b.scale(-1));
  }

  times(b: Dense): Dense {
    expect(b.rows, 'inner dimension').toBe(this.cols);
    return new Dense(this.rows, b.cols, (i, j) => {
      const sum = { re: 0, im: 0 };
      for (let k = 0; k < this.cols; k++) {
        const x = this.entries[i + k * this.rows];
        const y = b.entries[k + j * b.rows];
        sum.re += x.re * y.re - x.im * y.im;
        sum.im += x.re * y.im + x.im * y.re;
      }
      return sum;
    });
  }

  /** The rows×cols block whose first entry is (top, left). */
  block(top: number, left: number, rows: number, cols: number): Dense {
    return new Dense(rows, cols, (i, j) => this.get(top + i, left + j));
  }

  column(j: number): Dense {
    return this.block(0, j, this.rows, 1);
  }

  /** Zero outside kl subdiagonals and ku superdiagonals. */
  band(kl: number, ku: number): Dense {
    return this.map((z, i, j) => (i - j <= kl && j - i <= ku ? z : 0));
  }

  /** The 'U' or 'L' triangle, with ones on its diagonal if `diag` is 'U'. */
  triangle(uplo: string, diag = 'N'): Dense {
    const part = uplo === 'U' ? this.band(0, Infinity) : this.band(Infinity, 0);
    return diag === 'U' ? part.map((z, i, j) => (i === j ? 1 : z)) : part;
  }

  /** The main diagonal, or the k-th above it (below, if k is negative). */
  diagonal(k = 0): Complex[] {
    return this.entries.filter((_, at) => Math.floor(at / this.rows) - (at % this.rows) === k);
  }

  /** '1', 'I' (infinity), 'F' (Frobenius) or 'M' (the largest modulus). */
  norm(which = 'F'): number {
    if (which === 'I') return this.T.norm('1');
    const moduli = this.entries.map(abs);
    if (which === 'F') return moduli.reduce((x, y) => Math.hypot(x, y), 0);
    if (which === 'M') return moduli.reduce((x, y) => Math.max(x, y), 0);
    const sum = (j: number): number => moduli.slice(j * this.rows, (j + 1) * this.rows).reduce((x, y) => x + y, 0);
    return Math.max(0, ...Array.from({ length: this.cols }, (_, j) => sum(j)));
  }
}

export const zeros = (m: number, n = m): Dense => new Dense(m, n, () => 0);
export const identity = (m: number, n = m): Dense => new Dense(m, n, (i, j) => (i === j ? 1 : 0));
export const fromRows = (rows: Scalar[][]): Dense => new Dense(rows.length, rows[0].length, (i, j) => rows[i][j]);
export const column = (values: ArrayLike<Scalar>): Dense => new Dense(values.length, 1, (i) => values[i]);
export const diag = (values: ArrayLike<Scalar>, m = values.length, n = m): Dense =>
  new Dense(m, n, (i, j) => (i === j && i < values.length ? values[i] : 0));
export const multiply = (...factors: Dense[]): Dense => factors.reduce((a, b) => a.times(b));

/** A matrix from rows of blocks. */
export function blocks(rows: Dense[][]): Dense {
  const beside = (a: Dense, b: Dense): Dense =>
    new Dense(a.rows, a.cols + b.cols, (i, j) => (j < a.cols ? a.get(i, j) : b.get(i, j - a.cols)));
  return rows.map((row) => row.reduce(beside).T).reduce(beside).T;
}

/** Seeded random matrices, real or complex as p is, whose entries p holds exactly. */
export function randomMatrices(p: Precision, seed = 1) {
  const random = seeded(seed);
  const round = p.single ? Math.fround : (x: number): number => x;
  const rounded = (a: Dense): Dense => a.map((z) => ({ re: round(z.re), im: round(z.im) }));
  const real = (): number => round(2 * random() - 1);
  const scalar = (): Scalar => (p.complex ? { re: real(), im: real() } : real());
  const general = (m: number, n = m): Dense => new Dense(m, n, scalar);
  const mirrored = (a: Dense, trans: string): Dense => rounded(a.plus(a.op(trans)).scale(0.5));
  const shifted = (a: Dense): Dense => rounded(a.plus(identity(a.rows).scale(1 + a.norm('1'))));
  const hermitian = (n: number, kd = n): Dense => mirrored(general(n).band(kd, kd), 'C');
  return {
    real,
    /** A number if p is real, and { re, im } if not: as the routines take it. */
    scalar,
    general,
    hermitian,
    vector: (n: number): Dense => general(n, 1),
    banded: (m: number, n: number, kl: number, ku: number): Dense => general(m, n).band(kl, ku),
    symmetric: (n: number, kd = n): Dense => mirrored(general(n).band(kd, kd), 'T'),
    /** Well conditioned, like the next two. */
    positiveDefinite: (n: number, kd = n): Dense => shifted(hermitian(n, kd)),
    dominant: (n: number, kl = n, ku = kl): Dense => shifted(general(n).band(kl, ku)),
    triangular: (n: number, uplo: string, kd = n): Dense => shifted(general(n).band(kd, kd).triangle(uplo)),
  };
}

/**
 * Expects ‖actual − expected‖ ≤ 10·n·eps·scale in the Frobenius norm, where n is the larger dimension (at least 4).
 * `scale` is ‖expected‖ unless it is given, as it must be for a residual or an ill-conditioned result. NaN fails.
 */
export function expectClose(p: Precision, actual: Dense | Scalar, expected: Dense | Scalar, scale?: number): void {
  const [a, b] = [actual, expected].map((x) => (x instanceof Dense ? x : column([x])));
  const tolerance = 10 * Math.max(4, b.rows, b.cols) * p.eps * (scale ?? b.norm());
  expect(a.minus(b).norm()).toBeLessThanOrEqual(tolerance);
}

/** Expects orthonormal columns, or rows if there are fewer of those. */
export function expectUnitary(p: Precision, q: Dense): void {
  const gram = q.rows >= q.cols ? q.H.times(q) : q.times(q.H);
  expectClose(p, gram, identity(gram.rows));
}
