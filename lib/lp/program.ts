import { describe } from '../error.js';
import { quote } from '../io/wording.js';
import { nonFinite } from '../matrix/dense.js';
import { checkOptions, choice, invalid } from '../matrix/options.js';
import type { MatrixLike, VectorLike } from '../matrix/types.js';
import { finiteVector, realVector, sparseOf, type Triplets } from './input.js';
import type { Sparse } from './sparse.js';

export type RowType = '<=' | '=' | '>=';

/** Minimise cᵀx subject to Aᵢx `rowTypes[i]` bᵢ and lower ≤ x ≤ upper. */
export interface LinearProgram {
  c: VectorLike;
  a: MatrixLike | Triplets;
  b: VectorLike;
  rowTypes: readonly RowType[];
  /** A bound for each variable, or one for all. The default is 0. */
  lower?: VectorLike | number;
  /** A bound for each variable, or one for all. The default is Infinity. */
  upper?: VectorLike | number;
  maximize?: boolean;
  name?: string;
  rowNames?: readonly string[];
  columnNames?: readonly string[];
  /** Added to the objective. It has no bearing on the condition number. */
  objectiveConstant?: number;
  /** What the reader of a file left out or had to decide. */
  notices?: readonly string[];
}

/** A checked, private copy of a linear program, as a minimisation. */
export interface Program {
  a: Sparse;
  b: Float64Array;
  c: Float64Array;
  rowTypes: RowType[];
  lower: Float64Array;
  upper: Float64Array;
  rowNames?: string[];
  columnNames?: string[];
}

const REQUIRED = ['c', 'a', 'b', 'rowTypes'] as const;
const OPTIONAL = [
  'lower',
  'upper',
  'maximize',
  'name',
  'rowNames',
  'columnNames',
  'objectiveConstant',
  'notices',
] as const;

function checkLength<T extends { length: number }>(name: string, list: T, length: number, each: string): T {
  if (list.length === length) return list;
  throw invalid(name, `must have an entry for each ${each} of a, that is ${length}, but has ${list.length}`);
}

function stringsOf(name: string, list: unknown, length: number, each: string): string[] {
  if (!Array.isArray(list)) throw invalid(name, `must be an array of strings, but got ${describe(list)}`);
  return Array.from(checkLength(name, list, length, each), (entry, k) => {
    if (typeof entry === 'string') return entry;
    throw invalid(name, `must be an array of strings, but ${name}[${k}] is ${describe(entry)}`);
  });
}

function boundsOf(name: string, input: VectorLike | number, n: number, unbounded: number): Float64Array {
  const bounds = typeof input === 'number' ? new Float64Array(n).fill(input) : realVector(input, name);
  const j = checkLength(name, bounds, n, 'column').findIndex((bound) => !Number.isFinite(bound) && bound !== unbounded);
  if (j < 0) return bounds;
  throw nonFinite(name, `${name}[${j}]`, bounds[j], `finite or ${unbounded}`);
}

export function programOf(lp: LinearProgram): Program {
  if (typeof lp !== 'object' || lp === null || Array.isArray(lp) || lp instanceof Promise) {
    const got = lp instanceof Promise ? 'a promise: await it first' : `${describe(lp)}; readMps reads one from a file`;
    throw invalid('lp', `must be a linear program { ${REQUIRED.join(', ')} }, but got ${got}`);
  }
  checkOptions('a linear program', lp, [...REQUIRED, ...OPTIONAL]);
  const c = finiteVector(lp.c, 'c');
  const b = finiteVector(lp.b, 'b');
  const a = sparseOf(lp.a, 'a');
  // An array of no rows cannot say how many columns it has.
  if (a.rows === 0 && a.cols === 0) a.cols = c.length;
  checkLength('c', c, a.cols, 'column');
  checkLength('b', b, a.rows, 'row');

  const rowTypes = stringsOf('rowTypes', lp.rowTypes, a.rows, 'row') as RowType[];
  const i = rowTypes.findIndex((type) => type !== '<=' && type !== '=' && type !== '>=');
  if (i >= 0) throw invalid('rowTypes', `must hold '<=', '=' or '>=', but rowTypes[${i}] is ${describe(rowTypes[i])}`);
  const rowNames = lp.rowNames === undefined ? undefined : stringsOf('rowNames', lp.rowNames, a.rows, 'row');
  const columnNames =
    lp.columnNames === undefined ? undefined : stringsOf('columnNames', lp.columnNames, a.cols, 'column');

  const { lower: givenLower = 0, upper: givenUpper = Infinity } = lp;
  const lower = boundsOf('lower', givenLower, a.cols, -Infinity);
  const upper = boundsOf('upper', givenUpper, a.cols, Infinity);
  const j = lower.findIndex((bound, k) => bound > upper[k]);
  if (j >= 0) {
    const variable = `variable ${columnNames ? quote(columnNames[j]) : j} has the bounds [${lower[j]}, ${upper[j]}]`;
    throw invalid('lower', `must not exceed upper, but ${variable}: no change of A, b or c can make that feasible`);
  }
  const maximize = choice('maximize', lp.maximize, [false, true]);
  return { a, b, c: maximize ? c.map((cost) => -cost) : c, rowTypes, lower, upper, rowNames, columnNames };
}
