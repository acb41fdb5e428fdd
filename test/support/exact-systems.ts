// Seeded linear systems of a chosen kind, condition and scaling, and the verdict of exact arithmetic on `solve`.
import { ComplexVector, type DType, LapackError, Matrix, type Solution, type SolveOptions, solve } from 'lapack-native';
import type { FloatArray } from '../../lib/arrays.js';
import { createData, isComplex, widthOf } from '../../lib/matrix/dtype.js';
import { vectorOf } from '../../lib/matrix/input.js';
import { exactSolution, normwiseError, refinedSolution } from './exact.js';
import type { Random } from './random.js';

export const KINDS = [
  'general',
  'definite',
  'indefinite',
  'symmetric',
  'triangular',
  'tridiagonal',
  'banded',
  'sparse',
] as const;

export interface Recipe {
  n: number;
  dtype?: DType;
  /** 'symmetric' is A = Aᵀ, and 'definite' and 'indefinite' are Hermitian. */
  kind?: (typeof KINDS)[number];
  /** The 2-norm condition number before scaling and rounding. The kinds with zeros only come near it. */
  condition?: number;
  /** Rows and columns are multiplied by factors up to this power of ten, either way. */
  scaling?: number;
  /** b is A times a solution whose components span this many powers of ten. Without it, b is random. */
  solutionSpan?: number;
}

export interface System {
  a: Matrix;
  b: FloatArray | ComplexVector;
}

/** A square matrix by columns, with the real and imaginary parts apart. */
interface Parts {
  n: number;
  re: Float64Array;
  im: Float64Array;
}

const zeros = (n: number): Parts => ({ n, re: new Float64Array(n * n), im: new Float64Array(n * n) });
const uniform = (random: Random, length: number) => Float64Array.from({ length }, () => 2 * random() - 1);

/** A = (H·A)ᵀ, or (H·A)ᴴ if `sign` is −1, for the reflector H along v. */
function reflectAndTranspose(a: Parts, vr: Float64Array, vi: Float64Array, sign: number): Parts {
  const { n, re, im } = a;
  const result = zeros(n);
  const tau = 2 / vr.reduce((sum, x, i) => sum + x * x + vi[i] * vi[i], 0);
  for (let j = 0; j < n; j++) {
    let [p, q] = [0, 0];
    for (let i = 0, k = j * n; i < n; i++, k++) {
      p += vr[i] * re[k] + vi[i] * im[k];
      q += vr[i] * im[k] - vi[i] * re[k];
    }
    for (let i = 0, k = j * n; i < n; i++, k++) {
      result.re[j + i * n] = re[k] - tau * (vr[i] * p - vi[i] * q);
      result.im[j + i * n] = sign * (im[k] - tau * (vr[i] * q + vi[i] * p));
    }
  }
  return result;
}

/** U·Σ·V, with one small singular value, one large one, or evenly spread ones. */
function fromSingularValues(random: Random, n: number, kind: string, condition: number, complex: boolean): Parts {
  let a = zeros(n);
  const spreads = [(t: number) => Math.floor(t), (t: number) => Math.ceil(t), (t: number) => t];
  const spread = spreads[Math.floor(3 * random())];
  for (let i = 0; i < n; i++) {
    a.re[i + i * n] = condition ** -spread(i / Math.max(1, n - 1)) * (kind === 'definite' || i % 2 === 0 ? 1 : -1);
  }
  const vector = () => [uniform(random, n), complex ? uniform(random, n) : new Float64Array(n)] as const;
  // A few reflections fill the matrix, at a cost of n² each.
  for (let round = 0; round < Math.min(n, 6); round++) {
    const u = vector();
    const sign = kind === 'symmetric' ? 1 : -1;
    a = reflectAndTranspose(reflectAndTranspose(a, ...u, sign), ...(kind === 'general' ? vector() : u), sign);
  }
  return a;
}

/** Random entries in a pattern. One row is then all but a multiple of its neighbour, or one pivot is tiny. */
function fromPattern(random: Random, n: number, kind: string, condition: number, complex: boolean): Parts {
  const a = zeros(n);
  const [kl, ku] = kind === 'tridiagonal' ? [1, 1] : kind === 'banded' ? [2, 1] : kind === 'sparse' ? [n, n] : [n, 0];
  for (const part of complex ? [a.re, a.im] : [a.re]) {
    for (let j = 0; j < n; j++) {
      for (let i = Math.max(0, j - ku); i <= Math.min(n - 1, j + kl); i++) {
        const kept = kind !== 'sparse' || i === j || random() < 2 / n;
        if (kept) part[i + j * n] = 2 * random() - 1 + (i === j ? 2 : 0);
      }
    }
    for (let j = 0; j < n && n > 1; j++) {
      part[(kind === 'triangular' ? 1 : 0) + j * n] *= kind === 'triangular' && j !== 1 ? 1 : 1 / condition;
      if (kind !== 'triangular' && j <= ku) part[j * n] += part[1 + j * n];
      else if (kind !== 'triangular') part[1 + j * n] /= condition;
    }
  }
  return a;
}

export function randomSystem(random: Random, recipe: Recipe): System {
  const { n, dtype = 'float64', kind = 'general', condition = 10, scaling = 0, solutionSpan } = recipe;
  const complex = isComplex(dtype);
  const mirrored = kind === 'definite' || kind === 'indefinite' || kind === 'symmetric';
  const { re, im } = (mirrored || kind === 'general' ? fromSingularValues : fromPattern)(
    random,
    n,
    kind,
    condition,
    complex,
  );
  const r = uniform(random, n).map((t) => 10 ** (scaling * t));
  const c = mirrored ? r : uniform(random, n).map((t) => 10 ** (scaling * t));
  const x = uniform(random, n).map((t, j) => (t * 10 ** (-(solutionSpan ?? 0) * random())) / c[j]);
  const width = complex ? 2 : 1;
  const data = createData(dtype, n * n);
  const b = uniform(random, width * n).map((t, k) => (solutionSpan === undefined ? t * r[Math.floor(k / width)] : 0));
  for (let j = 0; j < n; j++) {
    for (let i = 0; i < n; i++) {
      const from = mirrored && i < j ? j + i * n : i + j * n;
      const sign = mirrored && kind !== 'symmetric' ? Math.sign(i - j) : 1;
      for (let part = 0; part < width; part++) {
        const k = width * (i + j * n) + part;
        data[k] = (part === 0 ? re[from] : sign * im[from]) * (r[i] * c[j]);
        if (solutionSpan !== undefined) b[width * i + part] += data[k] * x[j];
      }
    }
  }
  const rounded = createData(dtype, n);
  rounded.set(b);
  return { a: Matrix.wrap(data, n, n, { dtype }), b: complex ? ComplexVector.wrap(rounded) : rounded };
}

/** Column k of a matrix that is stored by columns. */
export function columnOf({ data, rows, dtype }: Matrix, k: number): System['b'] {
  const length = rows * widthOf(dtype);
  const part = data.subarray(k * length, (k + 1) * length);
  return isComplex(dtype) ? ComplexVector.wrap(part) : part;
}

/** The true error of x, which is infinite if A is singular. */
function errorOf({ a, b }: System, x: System['b']): number {
  const exact = a.rows * widthOf(a.dtype) <= 24 ? exactSolution(a, b) : refinedSolution(a, b);
  return exact ? normwiseError(x, exact) : Infinity;
}

function unlessSingular<T>(attempt: () => T): T | undefined {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof LapackError && error.code === 'ERR_SINGULAR') return undefined;
    throw error;
  }
}

export type Verdict = Solution<System['b']> & { error: number };

/** What `solve` claims, and its true error; or nothing if it finds A singular. */
export function judge(system: System, options?: SolveOptions<'auto' | 'extra'>): Verdict | undefined {
  const result = unlessSingular(() => solve(system.a, system.b, options));
  return result && { ...result, error: errorOf(system, result.x) };
}

/** The same for b as the last of five columns, which the default does not refine. The others are zero. */
export function judgeUnrefined(system: System): Verdict | undefined {
  const { a } = system;
  const b = Matrix.zeros(a.rows, 5, { dtype: a.dtype });
  b.data.set(vectorOf(system.b, 'b').data, 4 * a.rows * widthOf(a.dtype));
  const result = unlessSingular(() => solve(a, b));
  return result && { ...result, x: columnOf(result.x, 4), error: errorOf(system, columnOf(result.x, 4)) };
}
