// Judges eigenvalues and singular values by Sylvester's law of inertia, in integers of as many bits as it takes.
import type { Complex } from 'lapack-native';

type Entries = { rows: number; cols: number; kl?: number; get(i: number, j: number): number | Complex };

/** The bits that are kept below the diagonal's scale. Each step of the elimination errs by one unit of the last. */
const BITS = 160;

const partsOf = (z: number | Complex): number[] => (typeof z === 'number' ? [z, 0] : [z.re, z.im]);

function split(x: number): [integer: bigint, exponent: number] {
  const exponent = x === 0 ? 0 : Math.max(-1074, Math.floor(Math.log2(Math.abs(x))) - 54);
  return [BigInt(x / 2 ** exponent), exponent];
}

/** x·y·2ᵉ, rounded down. */
function fixed(x: number, y: number, e: number): bigint {
  if (x === 0 || y === 0) return 0n;
  const [[p, i], [q, j]] = [split(x), split(y)];
  return (p * q) << BigInt(i + j + e);
}

/** How many eigenvalues of the Hermitian pencil (A, B) lie below `shift`. A complex one is taken as a real one twice as large. */
export function countBelow(a: Entries, b: Entries | undefined, shift: number): number {
  const mass = (i: number, j: number) => (b ? b.get(i, j) : Number(i === j));
  const width = [a.get(0, 0), mass(0, 0)].some((z) => typeof z !== 'number') ? 2 : 1;
  const n = width * a.rows;
  const reach = width * (Math.max(a.kl ?? a.rows, b ? (b.kl ?? a.rows) : 0) + 1);
  const log = (z: number | Complex): number => Math.log2(Math.abs(partsOf(z)[0]));
  const scales = Array.from({ length: a.rows }, (_, i) =>
    Math.round(Math.max(-2200, log(a.get(i, i)), log(shift) + log(mass(i, i))) / 2),
  );
  const columns = Array.from({ length: n }, (_, col) =>
    Array.from({ length: Math.min(reach, n - col) }, (_, k) => {
      const [i, j] = [Math.floor((col + k) / width), Math.floor(col / width)];
      const turn = ((col + k) % width) - (col % width);
      const part = (z: number | Complex): number => (turn === 0 ? partsOf(z)[0] : turn * partsOf(z)[1]);
      const e = BITS - scales[i] - scales[j];
      return fixed(part(a.get(i, j)), 1, e) - fixed(part(mass(i, j)), shift, e);
    }),
  );
  let negative = 0;
  columns.forEach((column, j) => {
    const pivot = column[0] || 1n;
    if (pivot < 0n) negative++;
    for (let k = 1; k < column.length; k++) {
      if (column[k] === 0n) continue;
      for (let i = k; i < column.length; i++) columns[j + k][i - k] -= (column[i] * column[k]) / pivot;
    }
  });
  return negative / width;
}

/** Whether eigenvalue number `k`, counted upwards from 0, is within `error` of `value`. */
export const isEigenvalue = (a: Entries, b: Entries | undefined, k: number, value: number, error: number): boolean =>
  countBelow(a, b, value - error) <= k && countBelow(a, b, value + error) > k;

/** Whether singular value number `k`, counted downwards from 0, is within `error` of `value`. */
export function isSingularValue(a: Entries, k: number, value: number, error: number): boolean {
  const order = a.rows + a.cols;
  const zero = typeof a.get(0, 0) === 'number' ? 0 : { re: 0, im: 0 };
  const get = (i: number, j: number) => (i >= a.cols && j < a.cols ? a.get(i - a.cols, j) : zero);
  return isEigenvalue({ rows: order, cols: order, get }, undefined, order - 1 - k, value, error);
}
