// Systems far beyond the working precision, and the verdict of exact arithmetic on their solutions and determinants.
import {
  type Complex,
  type DType,
  det,
  LapackError,
  Matrix,
  type MatrixLike,
  slogdet,
  type VectorLike,
} from 'lapack-native';
import { createData, isComplex, isSingle, widthOf } from '../../lib/matrix/dtype.js';
import { vectorOf } from '../../lib/matrix/input.js';
import { toVector } from '../../lib/matrix/output.js';
import { type Exact, normwiseError, ratio, toIntegers } from './exact.js';
import { ADVERSARIES, adversary } from './exact-adversaries.js';
import { randomSystem, type System } from './exact-systems.js';
import { pick, type Random } from './random.js';

type Gaussian = [re: bigint, im: bigint];

const times = ([a, b]: Gaussian, [c, d]: Gaussian): Gaussian => [a * c - b * d, a * d + b * c];
const minus = ([a, b]: Gaussian, [c, d]: Gaussian): Gaussian => [a - c, b - d];
const normOf = ([a, b]: Gaussian): bigint => a * a + b * b;

/**
 * A = L·U for unit triangles of random integers, so that det A = 1 and x is known exactly at any order. Their entries are
 * at most `size`, and a share `density` of them is drawn. The condition number grows exponentially with the order.
 */
export function unimodular(random: Random, n: number, dtype: DType, size: number, density = 1) {
  const width = widthOf(dtype);
  const whole = (most: number) => Math.floor((2 * most + 1) * random()) - most;
  const draw = (): number[] => [whole(size), width === 2 ? whole(size) : 0];
  const triangle = (from: (i: number) => number, count: (i: number) => number) =>
    Array.from({ length: n }, (_, i) =>
      Array.from({ length: count(i) }, (_, k) => from(i) + k).flatMap((j) =>
        random() < density ? [[j, ...draw()]] : [],
      ),
    );
  const lower = triangle(
    () => 0,
    (i) => i,
  );
  const upper = triangle(
    (i) => i + 1,
    (i) => n - 1 - i,
  );
  const data = createData(dtype, n * n);
  for (let i = 0; i < n; i++) {
    for (const [k, a, b] of [...lower[i], [i, 1, 0]]) {
      for (const [j, c, d] of [...upper[k], [k, 1, 0]]) {
        data[width * (i + j * n)] += a * c - b * d;
        if (width === 2) data[2 * (i + j * n) + 1] += a * d + b * c;
      }
    }
  }
  const b = createData(dtype, n).map(() => whole(1000));
  const x = Array.from(
    { length: n },
    (_, i): Gaussian => [BigInt(b[width * i]), BigInt(width === 2 ? b[2 * i + 1] : 0)],
  );
  const substitute = (i: number, row: number[][]) => {
    for (const [j, re, im] of row) x[i] = minus(x[i], times([BigInt(re), BigInt(im)], x[j]));
  };
  for (let i = 0; i < n; i++) substitute(i, lower[i]);
  for (let i = n - 1; i >= 0; i--) substitute(i, upper[i]);
  const exact: Exact = { numerators: x.flatMap((z) => z.slice(0, width)), denominator: 1n, complex: width === 2 };
  return { a: Matrix.wrap(data, n, n, { dtype }), b: toVector(b, dtype), exact };
}

/** Foster's and Wilkinson's matrices, whose pivots grow like 2ⁿ, with a last column and a b that are random. */
export function growing(random: Random, n: number, dtype: DType): System {
  const h = pick(random, [0, 2 / 3, 0.3 + random() / 3]);
  const foster = (i: number, j: number) => (j === 0 ? (i ? -h / 2 : 1) : j < i ? -h : j === i ? 1 - h / 2 : 0);
  const entry = (i: number, j: number) =>
    h > 0 ? foster(i, j) - (j === n - 1 ? 1 / 6 : 0) : j === n - 1 ? random() : i === j ? 1 : i > j ? -1 : 0;
  const width = widthOf(dtype);
  const data = createData(dtype, n * n).map((_, k) => entry(Math.floor(k / width) % n, Math.floor(k / width / n)));
  return { a: Matrix.wrap(data, n, n, { dtype }), b: toVector(createData(dtype, n).map(random), dtype) };
}

export const HARD_FAMILIES = [...ADVERSARIES, 'unimodular', 'rounded'] as const;

export function hardSystem(random: Random, family: (typeof HARD_FAMILIES)[number], n: number, dtype: DType): System {
  if (family === 'unimodular')
    return unimodular(random, n, dtype, Math.ceil((isSingle(dtype) ? 500 : 1e7) ** random()));
  if (family !== 'rounded') return adversary(random, family, n, dtype);
  const condition = 10 ** ((isSingle(dtype) ? 5 : 13) + 8 * random());
  return randomSystem(random, {
    n,
    dtype,
    condition,
    scaling: pick(random, [0, 8]),
    solutionSpan: pick(random, [undefined, 20]),
  });
}

/** The sign of value − numerator / denominator. */
function compare(value: number, numerator: bigint, denominator: bigint): number {
  if (!Number.isFinite(value)) return Math.sign(value);
  const { integers, exponent } = toIntegers([value]);
  return Math.sign(Number(integers[0] * denominator - (numerator << BigInt(-exponent))));
}

export type Claim = { x: VectorLike; lower?: VectorLike; upper?: VectorLike; errorBound: number };

/** Whether the bound holds, and the enclosure, if there is one, holds both x and the exact solution. */
export function isTrue(claim: Claim, exact: Exact): boolean {
  // The true error is itself rounded.
  if (!(normwiseError(claim.x, exact) * (1 - 2 ** -51) <= claim.errorBound)) return false;
  if (!claim.lower || !claim.upper) return true;
  const [x, lower, upper] = [claim.x, claim.lower, claim.upper].map((v) => vectorOf(v, 'v').data);
  const side = (bound: number, k: number) => compare(bound, exact.numerators[k], exact.denominator);
  return x.every((part, k) => side(lower[k], k) <= 0 && side(upper[k], k) >= 0 && lower[k] <= part && part <= upper[k]);
}

/** det A = value·2^exponent, by Bareiss's elimination on Gaussian integers. */
function exactDeterminant({ data, rows: n, dtype }: Matrix): { value: Gaussian; exponent: number } {
  const width = widthOf(dtype);
  let exponent = 0;
  const lines = Array.from({ length: n }, (_, j) => {
    const line = toIntegers(data.subarray(width * n * j, width * n * (j + 1)));
    exponent += line.exponent;
    return Array.from(
      { length: n },
      (_, i): Gaussian => [line.integers[width * i], width === 2 ? line.integers[2 * i + 1] : 0n],
    );
  });
  let [pivot, sign]: [Gaussian, bigint] = [[1n, 0n], 1n];
  for (let k = 0; k < n; k++) {
    const p = lines.findIndex((line, i) => i >= k && normOf(line[k]) !== 0n);
    if (p < 0) return { value: [0n, 0n], exponent: 0 };
    if (p > k) [lines[k], lines[p], sign] = [lines[p], lines[k], -sign];
    const [top, norm] = [lines[k], normOf(pivot)];
    for (const line of lines.slice(k + 1)) {
      for (let j = k + 1; j < n; j++) {
        const [re, im] = times(minus(times(line[j], top[k]), times(line[k], top[j])), [pivot[0], -pivot[1]]);
        line[j] = [re / norm, im / norm];
      }
    }
    pivot = top[k];
  }
  return { value: times(pivot, [sign, 0n]), exponent };
}

const PLACES = 128n;

/** 2^PLACES·log(p / q) for ½ ≤ p / q ≤ 2, by the series of artanh. */
function fixedLog(p: bigint, q: bigint): bigint {
  const z = ((p - q) << PLACES) / (p + q);
  let sum = 0n;
  for (let [k, power] = [1n, z]; power !== 0n; k += 2n, power = (power * z * z) / (1n << (2n * PLACES)))
    sum += power / k;
  return 2n * sum;
}

const LOG_2 = fixedLog(2n, 1n);
const partsOf = (z: number | Complex): number[] => (typeof z === 'number' ? [z, 0] : [z.re, z.im]);

export function unless<T>(code: string, attempt: () => T): T | undefined {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof LapackError && error.code === code) return undefined;
    throw error;
  }
}

/** What exact arithmetic says of the verified `det` and `slogdet` of A, which is passed to them as `given`. */
export function judgeDeterminant(
  a: Matrix,
  given: MatrixLike = a,
): 'zero' | 'true' | 'outOfRange' | 'refused' | 'false' {
  const { value, exponent } = exactDeterminant(a);
  const log = unless('ERR_NOT_VERIFIED', () => slogdet(given, { accuracy: 'verified' }));
  if (!log) return 'refused';
  const plain = unless('ERR_NOT_VERIFIED', () => partsOf(det(given, { accuracy: 'verified' })));
  const [norm, sign] = [normOf(value), partsOf(log.sign)];
  if (norm === 0n)
    return log.logAbs === -Infinity && plain && [...sign, ...plain].every((x) => x === 0) ? 'zero' : 'false';
  if (!Number.isFinite(log.logAbs)) return 'false';

  const bits = norm.toString(2).length;
  const twiceLog = fixedLog(norm, 1n << BigInt(bits)) + BigInt(bits + 2 * exponent) * LOG_2;
  const claimed = toIntegers([log.logAbs]);
  const difference = (claimed.integers[0] << (PLACES + 1n + BigInt(claimed.exponent))) - twiceLog;
  if (!(Math.abs(ratio(difference, 2n << PLACES)) <= log.errorBound)) return 'false';
  const direction = value.map((part) => (part < 0n ? -1 : 1) * Math.sqrt(ratio(part * part, norm)));
  const signError = Math.hypot(sign[0] - direction[0], sign[1] - direction[1]);
  if (!(signError <= (isComplex(a.dtype) ? log.errorBound : 0))) return 'false';
  if (!plain) return Math.abs(log.logAbs) > 709 ? 'outOfRange' : 'refused';
  const exact = { numerators: value, denominator: 1n << BigInt(-exponent), complex: true };
  return normwiseError(plain, exact) <= 2 ** -52 || (log.logAbs < -708 && normwiseError(plain, exact) <= 1e-14)
    ? 'true'
    : 'false';
}
