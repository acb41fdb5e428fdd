// The verdict of exact arithmetic on a verified determinant.
import { type Complex, det, type Matrix, slogdet } from 'lapack-native';
import { isComplex, widthOf } from '../../lib/matrix/dtype.js';
import { normwiseError, ratio, toIntegers } from './exact.js';
import { type Gaussian, minus, times, unless, type Verdict } from './exact-escalation.js';

const normOf = ([a, b]: Gaussian): bigint => a * a + b * b;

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

/** What exact arithmetic says of the verified `det` and `slogdet` of A. */
export function judgeDeterminant(a: Matrix): Verdict {
  const { value, exponent } = exactDeterminant(a);
  const log = unless('ERR_NOT_VERIFIED', () => slogdet(a, { accuracy: 'verified' }));
  if (!log) return 'refused';
  const plain = unless('ERR_NOT_VERIFIED', () => partsOf(det(a, { accuracy: 'verified' })));
  const [norm, sign] = [normOf(value), partsOf(log.sign)];
  if (norm === 0n)
    return log.logAbs === -Infinity && plain && [...sign, ...plain].every((x) => x === 0) ? 'singular' : 'false';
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
