// LAPACK's drivers for the nonsymmetric eigenproblem, with their results in one form for all four element types.
import type { Complex, DType, FloatArray } from '../../../arrays.js';
import type { Steps } from '../../../call/steps.js';
import { type Dense, dense } from '../../../matrix/dense.js';
import { complexOf, isComplex } from '../../../matrix/dtype.js';
import { family } from '../../../routines/family.js';
import { modulus, quotient } from '../../arithmetic/complex.js';
import { assertConverged } from '../convergence.js';

const geevx = family('geevx');
const ggev = family('ggev');

/** A·x = λ·B·x, or without `b`, A·x = λ·x. The matrices are private and of one type. */
export interface Eigenproblem {
  a: Dense;
  b: Dense | undefined;
}

/** Which eigenvectors are wanted. */
export interface Sides {
  left: boolean;
  right: boolean;
}

/** The vectors are complex columns. A real problem's conjugate pairs are adjacent, with the upper one first. */
export interface Eigensystem {
  values: Complex[];
  left: Dense | undefined;
  right: Dense | undefined;
}

/** Complex numbers from an interleaved array, or from arrays of their two parts. */
function numbers(n: number, first: FloatArray, imaginary?: FloatArray): Complex[] {
  const values: Complex[] = [];
  for (let k = 0; k < n; k++) {
    values.push(imaginary ? { re: first[k], im: imaginary[k] } : { re: first[2 * k], im: first[2 * k + 1] });
  }
  return values;
}

/** A pencil's eigenvalues as LAPACK gives them: `alpha` if it is complex, and otherwise its two parts. */
type Quotients = Record<'alpha' | 'alphar' | 'alphai' | 'beta', FloatArray>;

/** α/β, which is Infinity where only β is 0, and NaN where both are. */
export function quotientsOf(dtype: DType, n: number, found: Quotients): Complex[] {
  const beta = numbers(n, found.beta, isComplex(dtype) ? undefined : new Float64Array(n));
  return numbers(n, found.alpha ?? found.alphar, found.alphai).map((z, k) =>
    modulus(beta[k]) > 0 ? quotient(z, beta[k]) : { re: modulus(z) > 0 ? Infinity : Number.NaN, im: 0 },
  );
}

/** LAPACK holds the vectors x ± i·y of a real problem's conjugate pair as the two columns x and y. */
function unpackPairs(packed: Dense, values: Complex[]): Dense {
  if (isComplex(packed.dtype)) return packed;
  const { data: from, rows: n } = packed;
  const vectors = dense(complexOf(packed.dtype), n, n);
  const to = vectors.data;
  for (let j = 0; j < n; j++) {
    const isPair = values[j].im !== 0 && j < n - 1;
    for (let x = j * n, y = x + n; x < (j + 1) * n; x++, y++) {
      to[2 * x] = from[x];
      if (!isPair) continue;
      to[2 * x + 1] = from[y];
      to[2 * y] = from[x];
      to[2 * y + 1] = -from[y];
    }
    if (isPair) j++;
  }
  return vectors;
}

/** Gives 2-norm 1 to complex columns whose largest entry is near 1 already, so that their squares are safe. */
export function normaliseColumns(vectors: Dense): Dense {
  const height = 2 * vectors.rows;
  for (let j = 0; j < vectors.cols; j++) {
    const x = vectors.data.subarray(j * height, (j + 1) * height);
    let squares = 0;
    for (let k = 0; k < height; k++) squares += x[k] * x[k];
    const length = Math.sqrt(squares) || 1;
    for (let k = 0; k < height; k++) x[k] /= length;
  }
  return vectors;
}

const jobsFor = ({ left, right }: Sides): { jobvl: 'N' | 'V'; jobvr: 'N' | 'V' } => ({
  jobvl: left ? 'V' : 'N',
  jobvr: right ? 'V' : 'N',
});

function* byQr({ rows: n, dtype, data: a }: Dense, sides: Sides, balanc: 'N' | 'P' | 'B'): Steps<Eigensystem> {
  const { jobvl, jobvr } = jobsFor(sides);
  const { w, wr, wi, vl, vr, info } = yield* geevx(dtype, { balanc, jobvl, jobvr, sense: 'N', n, a });
  assertConverged(info, 'geev');
  const values = numbers(n, w ?? wr, wi);
  const columns = (data: FloatArray): Dense => unpackPairs(dense(dtype, n, n, data), values);
  return { values, left: sides.left ? columns(vl) : undefined, right: sides.right ? columns(vr) : undefined };
}

function* byQz({ rows: n, dtype, data: a }: Dense, b: Dense, sides: Sides): Steps<Eigensystem> {
  const result = yield* ggev(dtype, { ...jobsFor(sides), n, a, b: b.data });
  assertConverged(result.info, 'ggev');
  const alpha = numbers(n, result.alpha ?? result.alphar, result.alphai);
  const values = quotientsOf(dtype, n, result);
  const columns = (data: FloatArray): Dense => normaliseColumns(unpackPairs(dense(dtype, n, n, data), alpha));
  return {
    values,
    left: sides.left ? columns(result.vl) : undefined,
    right: sides.right ? columns(result.vr) : undefined,
  };
}

/** Destroys the problem. `balanc` lets LAPACK permute a single matrix ('P'), or scale it too ('B'). */
export function byDriver({ a, b }: Eigenproblem, sides: Sides, balanc: 'N' | 'P' | 'B'): Steps<Eigensystem> {
  return b ? byQz(a, b, sides) : byQr(a, sides, balanc);
}
