// Seeded matrices whose eigenvalues and singular values are hard to enclose.
import { type DType, Matrix, matmul, qr } from 'lapack-native';
import { largestOf } from '../../../lib/matrix/dense.js';
import { isSingle, promote, widthOf } from '../../../lib/matrix/dtype.js';
import { pick, type Random } from '../../support/random.js';

export const SPECTRA = [
  'random',
  'geometric',
  'clustered',
  'integer',
  'repeated',
  'lowRank',
  'graded',
  'wild',
  'tridiagonal',
] as const;
export const GENERAL = [...SPECTRA, 'jordan', 'companion', 'units', 'nonnormal'] as const;
export type Kind = (typeof GENERAL)[number];

/** Makes matrices in double precision, of the field and within the range of one type. */
export class Maker {
  private readonly wide: DType;
  /** Half the binary orders of magnitude that the type holds, with some to spare. */
  private readonly reach: number;

  constructor(
    private readonly random: Random,
    readonly dtype: DType,
  ) {
    this.wide = promote(dtype, 'float64');
    this.reach = isSingle(dtype) ? 60 : 500;
  }

  readonly whole = (least: number, most: number): number => least + Math.floor(this.random() * (most - least + 1));

  /** `part` is 0 for the real part of an entry and 1 for the imaginary. */
  fill(rows: number, cols: number, entry: (i: number, j: number, part: number) => number): Matrix {
    const width = widthOf(this.wide);
    const data = new Float64Array(rows * cols * width).map((_, k) =>
      entry(Math.floor(k / width) % rows, Math.floor(k / width / rows), k % width),
    );
    return Matrix.wrap(data, rows, cols, { dtype: this.wide });
  }

  map(a: Matrix, f: (x: number, i: number, j: number, part: number) => number): Matrix {
    return this.fill(a.rows, a.cols, (i, j, part) => f(this.at(a, i, j, part), i, j, part));
  }

  private at = (a: Matrix, i: number, j: number, part: number): number =>
    a.data[(i + j * a.rows) * widthOf(a.dtype) + part];
  private adjoint = (a: Matrix): Matrix =>
    this.fill(a.cols, a.rows, (i, j, part) => (1 - 2 * part) * this.at(a, j, i, part));
  private uniform = (rows: number, cols: number): Matrix => this.fill(rows, cols, () => this.random() - 0.5);
  private integers = (rows: number, cols: number): Matrix => this.fill(rows, cols, () => this.whole(-2, 2));
  private exponents = (n: number, most: number): number[] => Array.from({ length: n }, () => this.whole(-most, most));

  /** The Hermitian matrix of the lower triangle. */
  mirrored(a: Matrix): Matrix {
    return this.map(a, (x, i, j, part) =>
      i > j ? x : i < j ? (1 - 2 * part) * this.at(a, j, i, part) : x * (1 - part),
    );
  }

  /** U·T·Vᴴ with random unitary U and V, which are the same if T is square and `similar`. */
  private rotated(t: Matrix, similar: boolean): Matrix {
    const u = qr(this.uniform(t.rows, t.rows)).q;
    return matmul(matmul(u, t), this.adjoint(similar ? u : qr(this.uniform(t.cols, t.cols)).q));
  }

  /** An exact similarity by elementary integer matrices. */
  private sheared(a: Matrix): Matrix {
    let result = a;
    for (let step = 0; step < 2 * a.rows; step++) {
      const [p, q, sign] = [this.whole(0, a.rows - 1), this.whole(0, a.rows - 1), pick(this.random, [1, -1])];
      if (p === q) continue;
      const left = result;
      const right = this.map(left, (x, i, j, part) => (i === p ? x + sign * this.at(left, q, j, part) : x));
      result = this.map(right, (x, i, j, part) => (j === q ? x - sign * this.at(right, i, p, part) : x));
    }
    return result;
  }

  /** `use` says whether the eigenvalues of its lower triangle's mirror, its singular values or its eigenvalues matter. */
  matrix(kind: Kind, rows: number, cols: number, use: 'eigh' | 'svd' | 'eig'): Matrix {
    const { random, whole } = this;
    const withValues = (value: (k: number) => number): Matrix =>
      this.rotated(
        this.fill(rows, cols, (i, j, part) => (i === j && part === 0 ? value(i) : 0)),
        use !== 'svd',
      );
    switch (kind) {
      case 'random':
        return this.uniform(rows, cols);
      case 'geometric': {
        const ratio = pick(random, [1e-4, 2e-8, 2e-8, 1e-14, 1e-20]) ** (1 / Math.max(1, Math.min(rows, cols) - 1));
        return withValues((k) => pick(random, [1, -1]) * ratio ** k);
      }
      case 'clustered': {
        const [width, centres] = [pick(random, [0, 1e-15, 1e-13, 1e-10, 1e-7]), [1, pick(random, [1, -1, 1e-7, 0])]];
        return withValues(() => pick(random, centres) * (1 + width * random()));
      }
      case 'integer':
        return this.fill(rows, cols, () => (random() < 0.5 ? 0 : whole(-2, 2)));
      case 'repeated': {
        const [block, copies] = [this.uniform(rows, cols), whole(2, 3)];
        return this.fill(rows, cols, (i, j, part) =>
          i % copies === j % copies ? this.at(block, Math.floor(i / copies), Math.floor(j / copies), part) : 0,
        );
      }
      case 'lowRank': {
        const factor = this.integers(rows, whole(1, rows));
        return matmul(factor, use === 'eigh' ? this.adjoint(factor) : this.integers(factor.cols, cols));
      }
      case 'graded': {
        const most = pick(random, [8, 30, rows > 8 ? 30 : this.reach / 4]);
        const [left, other] = [this.exponents(rows, most), this.exponents(cols, pick(random, [0, most]))];
        const right = use === 'svd' ? other : left;
        return this.map(this.uniform(rows, cols), (x, i, j) => (i === j ? x + 2 : x) * 2 ** (left[i] + right[j]));
      }
      case 'wild': {
        const most = pick(random, [20, 60, rows > 4 ? 60 : 2 * this.reach]);
        return this.fill(rows, cols, () => (random() < 0.2 ? 0 : (random() - 0.5) * 2 ** whole(-most, most)));
      }
      case 'tridiagonal': {
        const glue = pick(random, [1, 1e-3, 1e-9, 1e-17]);
        return this.fill(rows, cols, (i, j, part) =>
          i === j ? (1 - part) * Math.abs(i - (rows - 1) / 2) : Math.abs(i - j) === 1 ? glue : 0,
        );
      }
      case 'jordan': {
        const values = Array.from({ length: rows }, () => whole(-1, 1)).sort();
        const form = this.fill(rows, rows, (i, j, part) =>
          i === j
            ? values[i]
            : Number(j === i + 1 && part === 0 && values[i] === values[j] && random() < (rows > 8 ? 0.5 : 0.9)),
        );
        return random() < 0.6 ? this.sheared(form) : this.rotated(form, true);
      }
      case 'companion':
        return this.fill(rows, rows, (i, j, part) =>
          i === 0 ? whole(-3, 3) * 8 ** (j % 5) : Number(i === j + 1 && part === 0),
        );
      case 'units': {
        const units = this.exponents(rows, rows > 8 ? 20 : pick(random, [20, this.reach / 4]));
        return this.map(this.uniform(rows, rows), (x, i, j) => x * 2 ** (units[i] - units[j]));
      }
      case 'nonnormal': {
        const above = pick(random, [1, 10, 1000]);
        return this.rotated(
          this.map(this.uniform(rows, rows), (x, i, j) => (i > j ? 0 : i < j ? above * x : x)),
          true,
        );
      }
    }
  }

  /** A positive definite matrix: well conditioned, nearly singular or graded. */
  definite(n: number): Matrix {
    const least = pick(this.random, [0.5, 1e-3, isSingle(this.dtype) ? 1e-5 : 1e-12]);
    const units = this.exponents(n, pick(this.random, [0, 0, 20]));
    const core = this.rotated(
      this.fill(n, n, (i, j, part) => (i === j && part === 0 ? least ** this.random() : 0)),
      true,
    );
    return this.map(this.mirrored(core), (x, i, j) => x * 2 ** (units[i] + units[j]));
  }

  /** Rounds to the type. With `end`, the largest entry is first moved near overflow or among the subnormal numbers. */
  finish(a: Matrix, end?: 'huge' | 'tiny'): Matrix {
    const single = isSingle(this.dtype);
    const largest = largestOf(a.data);
    const target =
      end === 'huge' ? (single ? 126 : 1022) - this.whole(0, 6) : (single ? -145 : -1070) + this.whole(0, 70);
    const half = end && largest > 0 ? Math.floor((target - Math.log2(largest)) / 3) : 0;
    const data = a.data.map((x) => x * 2 ** half * 2 ** half * 2 ** half);
    return Matrix.wrap(single ? Float32Array.from(data) : data, a.rows, a.cols, { dtype: this.dtype });
  }
}
