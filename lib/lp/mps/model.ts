import { quote } from '../../io/wording.js';
import type { LinearProgram, RowType } from '../program.js';
import { SparseBuilder } from '../sparse.js';

/** A linear program as read from a file. */
export interface MpsProgram extends LinearProgram {
  name: string;
  c: Float64Array;
  a: { rows: number; cols: number; i: Int32Array; j: Int32Array; values: Float64Array };
  b: Float64Array;
  rowTypes: RowType[];
  lower: Float64Array;
  upper: Float64Array;
  maximize: boolean;
  objectiveConstant: number;
  rowNames: string[];
  columnNames: string[];
  notices: string[];
}

export interface Row {
  name: string;
  type: 'N' | 'L' | 'E' | 'G';
  /** The row's coefficients, by the index of their column. */
  entries: Map<number, number>;
  rhs?: number;
  range?: number;
}

export interface Column {
  index: number;
  integer: boolean;
  lower?: number;
  upper?: number;
}

/** What the sections of a file say, before any of it is interpreted. */
export interface Model {
  name: string;
  maximize: boolean;
  objectiveName?: string;
  rows: Map<string, Row>;
  columns: Map<string, Column>;
  notices: Set<string>;
}

/** The constraints that a row stands for. A range adds the other side, and an infinite side is no constraint. */
function sides({ type, rhs = 0, range }: Row): [RowType, number][] {
  if (type === 'E' && !range) return [['=', rhs]];
  const width = Math.abs(range ?? Infinity);
  const atMost = type === 'L' || (type === 'E' && (range as number) < 0);
  const both: [RowType, number][] = [
    [atMost ? '<=' : '>=', rhs],
    [atMost ? '>=' : '<=', atMost ? rhs - width : rhs + width],
  ];
  return both.filter(([, bound]) => Number.isFinite(bound));
}

function list(names: string[]): string {
  return names.slice(0, 3).map(quote).join(', ') + (names.length > 3 ? ` and ${names.length - 3} more` : '');
}

export function toProgram(model: Model): MpsProgram {
  const rows = [...model.rows.values()];
  const columns = [...model.columns.values()];
  const columnNames = [...model.columns.keys()];
  const objective = rows.find(({ type, name }) => type === 'N' && name === (model.objectiveName ?? name));

  // Second sides go last, so that the other rows keep the order and the indices that they have in the file.
  const constraints = [0, 1].flatMap((k) =>
    rows.flatMap((row) => (row.type === 'N' ? [] : sides(row).slice(k, k + 1)).map(([type, b]) => ({ row, type, b }))),
  );
  const a = new SparseBuilder();
  for (const [i, { row }] of constraints.entries()) for (const [j, value] of row.entries) a.add(i, j, value);

  const notices = [...model.notices];
  const notice = (text: string, names: string[]) => names.length > 0 && notices.push(`${text}: ${list(names)}.`);
  const columnsWith = (test: (column: Column) => boolean) => columnNames.filter((_, j) => test(columns[j]));
  const losesLower = ({ lower, upper = 0 }: Column) => lower === undefined && upper < 0;
  const freeRows = rows.filter((row) => row !== objective && (row.type === 'N' || sides(row).length === 0));
  notice(
    'Integer variables are taken as continuous, so this is the linear relaxation',
    columnsWith((column) => column.integer),
  );
  notice('A negative upper bound with no lower bound makes the lower bound −∞', columnsWith(losesLower));
  notice(
    'Rows that constrain nothing are left out',
    freeRows.map((row) => row.name),
  );
  if (!objective) notices.push('There is no N row, so the objective is zero.');

  return {
    name: model.name,
    c: Float64Array.from(columns, (_, j) => objective?.entries.get(j) ?? 0),
    a: a.build(constraints.length, columns.length),
    b: Float64Array.from(constraints, ({ b }) => b),
    rowTypes: constraints.map(({ type }) => type),
    lower: Float64Array.from(columns, (column) => (losesLower(column) ? -Infinity : (column.lower ?? 0))),
    upper: Float64Array.from(columns, ({ upper }) => upper ?? Infinity),
    maximize: model.maximize,
    objectiveConstant: 0 - (objective?.rhs ?? 0),
    rowNames: constraints.map(({ row }) => row.name),
    columnNames,
    notices,
  };
}
