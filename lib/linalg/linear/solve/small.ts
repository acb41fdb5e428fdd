// Solves a small system in arrays that are kept, since allocating new ones would take longer than solving it.
import { assertAvailable } from '../../../call/ownership.js';
import { copyNumberRows } from '../../../matrix/entries.js';
import { Matrix } from '../../../matrix/matrix.js';
import { family } from '../../../routines/family.js';
import { type AnySolution, conclude, type Settings } from './steps.js';

const solvesmall = family('solvesmall');

const SMALL_ORDER = 16;

/** Up to this order a loop is quicker than a call of `set`. */
const MOST_COPIED_BY_LOOP = 4;

/** A, by columns. */
const smallA = new Float64Array(SMALL_ORDER ** 2);
const smallB = new Float64Array(SMALL_ORDER);

let reads = 0;

function readMatrix(a: unknown, n: number): boolean {
  if (Array.isArray(a)) return a.length === n && copyNumberRows(a, n, smallA);
  if (!(a instanceof Matrix) || a.dtype !== 'float64' || a.rows !== n || a.cols !== n) return false;
  const { data, layout } = a;
  if (!(data instanceof Float64Array) || data.length !== n * n) return false;
  assertAvailable(data, 'A');
  if (layout === 'col' && n > MOST_COPIED_BY_LOOP) {
    smallA.set(data);
    return true;
  }
  const down = layout === 'col' ? 1 : n;
  const across = layout === 'col' ? n : 1;
  for (let j = 0, k = 0; j < n; j++) {
    for (let i = 0; i < n; i++) smallA[k++] = data[i * down + j * across];
  }
  return true;
}

function readVector(b: unknown[] | Float64Array, n: number): boolean {
  if (!Array.isArray(b)) {
    assertAvailable(b, 'b');
    for (let i = 0; i < n; i++) smallB[i] = b[i];
    return true;
  }
  for (let i = 0; i < n; i++) {
    const value = b[i];
    if (typeof value !== 'number') return false;
    smallB[i] = value;
  }
  return true;
}

/** The order of the system, if it is small, in double precision and well formed, and is now in `smallA` and `smallB`. */
function readSmall(a: unknown, b: unknown): number | undefined {
  if (!Array.isArray(b) && !(b instanceof Float64Array)) return undefined;
  const n = b.length;
  const read = ++reads;
  // A getter among the entries may call solve, which uses the same arrays.
  return n <= SMALL_ORDER && readMatrix(a, n) && readVector(b, n) && read === reads ? n : undefined;
}

/** Solves a small real system with one right-hand side, and otherwise returns nothing. */
export function solveSmall(a: unknown, b: unknown, settings: Settings): AnySolution | undefined {
  const n = settings.verified ? undefined : readSmall(a, b);
  if (n === undefined) return undefined;
  const { accuracy, structure, escalates } = settings;
  const result = solvesmall.now('float64', { structure, n, a: smallA, accuracy, escalates, b: smallB });
  return conclude(result, result.x, 'float64', true, settings);
}
