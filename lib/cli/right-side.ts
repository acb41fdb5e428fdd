// The right-hand side of `solve` and `lstsq`.
import { runsFromStart } from '../io/csv/numbering.js';
import { counted, quote } from '../io/wording.js';
import type { BandMatrix } from '../matrix/band-matrix.js';
import { createData, realOf } from '../matrix/dtype.js';
import { Matrix } from '../matrix/matrix.js';
import { toVector } from '../matrix/output.js';
import { usageError } from './failure.js';
import type { InputFlags } from './flags.js';
import { type Input, readOperand, type Vector } from './input.js';
import { pickRows } from './reorder.js';
import { note, warn } from './report.js';

export interface RightSideFlags extends InputFlags {
  matchLabels?: boolean;
  bRowLabels?: boolean;
}

/** Ones, in the precision of `a`. */
export const onesFor = (a: Matrix | BandMatrix): Vector => createData(realOf(a.dtype), a.rows).fill(1);

/** The right-hand side for `a`, in the order of its rows: a vector if the file has one column, or one row that fits. */
export async function readRightSide(
  path: string | undefined,
  flags: RightSideFlags,
  a: Input,
): Promise<Vector | Matrix> {
  if (path === undefined) {
    note('no right-hand side was given, so b is all ones');
    return onesFor(a.matrix);
  }
  const { matrix, name, rowNames, columnNames } = await readOperand(path, flags, { full: true, first: a });
  const { rows } = a.matrix;
  const isRow = matrix.rows === 1 && matrix.cols === rows && rows > 1;
  const mayHaveHeader = !columnNames && matrix.cols === 1 && matrix.rows > 0 && matrix.get(0, 0) === 0;
  if (matrix.rows !== rows && !isRow) {
    const advice =
      mayHaveHeader && matrix.rows === rows + 1 ? "; if its first 0 is pandas' header, pass --b-header" : '';
    throw usageError(
      `${a.name} has ${counted(rows, 'row')}, so the right-hand side needs as many, but ${name} has ${matrix.rows}${advice}`,
    );
  }
  if (isRow) note(`${name}: took its one row as a column`);
  const b = matrix instanceof Matrix ? matrix : Matrix.from(matrix);
  if (
    b.cols === 2 &&
    !rowNames &&
    flags.bRowLabels === undefined &&
    runsFromStart(b.rows, (i) => Number(b.get(i, 0)))
  ) {
    warn(
      `${name}: read column 1 as a right-hand side, though it may only number the rows; --b-row-labels or --no-b-row-labels decides`,
    );
  }
  const given = isRow || b.cols === 1 ? toVector(b.data, b.dtype) : b;
  const matched = matchLabels(a, isRow ? columnNames : rowNames, name, flags.matchLabels);
  const inOrder = matched ? pickRows(given, matched) : given;
  return a.order ? pickRows(inOrder, a.order) : inOrder;
}

/** With `match`, the row of b that has the label of each row of A. */
function matchLabels(
  a: Input,
  labels: readonly string[] | undefined,
  name: string,
  match: boolean | undefined,
): Int32Array | undefined {
  const own = a.rowNames ?? (a.matrix.rows === a.matrix.cols ? a.columnNames : undefined);
  if (match && !(own && labels))
    throw usageError(`--match-labels needs row labels, but ${own ? name : a.name} has none`);
  const differing = own && labels ? own.findIndex((label, i) => label !== labels[i]) : -1;
  if (!own || !labels || differing < 0 || match === false) return undefined;

  const rowOf = new Map(labels.map((label, i) => [label, i]));
  const absent = own.find((label) => !rowOf.has(label));
  if (match) {
    if (absent !== undefined) throw usageError(`${a.name} has a row ${quote(absent)}, but ${name} has no such label`);
    if (new Set(own).size < own.length)
      throw usageError(`--match-labels needs labels that differ, but those of ${a.name} repeat`);
    return Int32Array.from(own, (label) => rowOf.get(label) as number);
  }
  // Labels of quite another kind, such as an index beside names, say nothing of the order.
  if (own.some((label) => rowOf.has(label))) {
    const wayOut = absent === undefined ? '--match-labels pairs them by label, and ' : '';
    warn(
      `${name}: row ${differing + 1} has the label ${quote(labels[differing])}, but in ${a.name} it is ${quote(own[differing])}, ` +
        `and the rows were paired by their places; ${wayOut}--no-match-labels accepts that`,
    );
  }
  return undefined;
}
