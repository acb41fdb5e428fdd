import type { Complex, DType, FloatArray } from '../../arrays.js';
import { inBackground } from '../../call/background.js';
import { type AsyncOptions, run, type Steps } from '../../call/steps.js';
import { finiteShaped, finiteSquare } from '../../matrix/arguments.js';
import { ComplexVector } from '../../matrix/complex-vector.js';
import { copyOf, type Dense, dense, writable } from '../../matrix/dense.js';
import { type ComplexOf, complexOf, isComplex, promote } from '../../matrix/dtype.js';
import type { Matrix } from '../../matrix/matrix.js';
import { checkOptions } from '../../matrix/options.js';
import { toMatrix } from '../../matrix/output.js';
import type { MatrixLike } from '../../matrix/types.js';
import { family } from '../../routines/family.js';
import { modulus, quotient } from '../arithmetic/complex.js';
import { assertConverged } from './convergence.js';
import { type EigOptions, type PencilDType, wantsVectors } from './eigenproblem.js';

const geev = family('geev');
const ggev = family('ggev');

/** A·`vectors` = B·`vectors`·diag(`values`), with B = I unless it was given. */
export interface Eig<D extends DType = DType, V extends boolean | 'none' = true> {
  /** In no particular order. Where B is singular some are Infinity, or NaN if det(A − λ·B) is 0 for every λ. */
  values: ComplexVector<ComplexOf<D>>;
  /** The right eigenvectors, in columns of 2-norm 1. They are complex even if A is real. */
  vectors: V extends false | 'none' ? undefined : Matrix<ComplexOf<D>>;
}

/** Complex numbers from an interleaved array, or from arrays of their two parts. */
function numbers(n: number, first: FloatArray, imaginary?: FloatArray): Complex[] {
  return Array.from({ length: n }, (_, k) =>
    imaginary ? { re: first[k], im: imaginary[k] } : { re: first[2 * k], im: first[2 * k + 1] },
  );
}

/** LAPACK holds the vectors x ± i·y of a real problem's conjugate pair as the two columns x and y. */
function unpackPairs(packed: Dense, values: Complex[]): Dense {
  if (isComplex(packed.dtype)) return packed;
  const vectors = copyOf(packed, complexOf(packed.dtype));
  const { data, rows: n } = vectors;
  for (let j = 0; j < n - 1; j++) {
    if (values[j].im === 0) continue;
    for (let x = 2 * j * n, y = x + 2 * n; x < 2 * (j + 1) * n; x += 2, y += 2) {
      data[x + 1] = data[y];
      data[y + 1] = -data[y];
      data[y] = data[x];
    }
    j++;
  }
  return vectors;
}

/** The columns have a largest entry near 1 already, so their squares are safe. */
function normaliseColumns(vectors: Dense): Dense {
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

function* standard({ rows: n, dtype, data: a }: Dense, jobvr: 'N' | 'V'): Steps<[Complex[], Dense | undefined]> {
  const { w, wr, wi, vr, info } = yield* geev(dtype, { jobvl: 'N', jobvr, n, a });
  assertConverged(info, 'geev');
  const values = numbers(n, w ?? wr, wi);
  return [values, jobvr === 'V' ? unpackPairs(dense(dtype, n, n, vr), values) : undefined];
}

function* generalized(a: Dense, b: Dense, jobvr: 'N' | 'V'): Steps<[Complex[], Dense | undefined]> {
  const { rows: n, dtype } = a;
  const result = yield* ggev(dtype, { jobvl: 'N', jobvr, n, a: a.data, b: b.data });
  assertConverged(result.info, 'ggev');
  const alpha = numbers(n, result.alpha ?? result.alphar, result.alphai);
  const beta = numbers(n, result.beta, isComplex(dtype) ? undefined : new Float64Array(n));
  const values = alpha.map((z, k) =>
    modulus(beta[k]) > 0 ? quotient(z, beta[k]) : { re: modulus(z) > 0 ? Infinity : Number.NaN, im: 0 },
  );
  return [values, jobvr === 'V' ? normaliseColumns(unpackPairs(dense(dtype, n, n, result.vr), alpha)) : undefined];
}

function* eigSteps<D extends DType, V extends boolean | 'none'>(
  input: unknown,
  options?: EigOptions,
): Steps<Eig<D, V>> {
  const given = checkOptions('eig', options, ['b', 'vectors']);
  const job = wantsVectors(given.vectors) ? 'V' : 'N';
  const a = finiteSquare(input, 'A');
  const b = given.b === undefined ? undefined : finiteShaped(given.b, 'b', a.rows, a.rows, 'like A');
  const dtype = promote(a.dtype, b?.dtype ?? a.dtype);
  const [values, vectors] = yield* b
    ? generalized(writable(a, dtype), writable(b, dtype), job)
    : standard(writable(a), job);
  return {
    values: ComplexVector.from(values, { dtype: complexOf(dtype) }),
    vectors: vectors && toMatrix(vectors),
  } as Eig<D, V>;
}

/** The eigenvalues and right eigenvectors of a square matrix, or of the pencil (A, `b`). */
export function eig<
  A extends MatrixLike,
  B extends MatrixLike | undefined = undefined,
  V extends boolean | 'none' = true,
>(a: A, options?: EigOptions<B, V>): Eig<PencilDType<A, B>, V> {
  return run(eigSteps(a, options));
}

eig.async = <A extends MatrixLike, B extends MatrixLike | undefined = undefined, V extends boolean | 'none' = true>(
  a: A,
  options?: EigOptions<B, V> & AsyncOptions,
): Promise<Eig<PencilDType<A, B>, V>> => inBackground(options, (rest) => eigSteps(a, rest));
