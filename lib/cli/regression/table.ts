// The observations of a regression: the table's columns by their parts, and its complete rows.
import { foldName } from '../../io/csv/columns.js';
import { counted, quote } from '../../io/wording.js';
import { widthOf } from '../../matrix/dtype.js';
import { Matrix } from '../../matrix/matrix.js';
import { usageError } from '../failure.js';
import type { InputFlags } from '../flags.js';
import { checkFinite, columnKey, type Input, readOperand } from '../input.js';
import { warn } from '../report.js';
import { called, chosenColumn, columnOf, listedColumn } from './column-flags.js';

export interface ModelFlags {
  intercept: boolean;
  degree?: number;
  dropMissing?: boolean;
  weights?: string;
  categorical?: string[];
}

export interface Variable {
  readonly name: string;
  /** Its column in the table, from 0. */
  readonly column: number;
  /** One element for each complete row. */
  readonly values: Matrix['data'];
  /** If it holds categories, the name of that for which a value stands. */
  readonly levelOf?: ((value: number) => string) | undefined;
}

export interface Observations {
  readonly file: string;
  readonly dtype: Matrix['dtype'];
  readonly rows: number;
  readonly dropped: number;
  readonly response: Variable;
  readonly predictors: readonly Variable[];
  readonly weights: Float64Array | undefined;
}

export async function readObservations(
  path: string,
  target: string,
  flags: InputFlags & ModelFlags,
): Promise<Observations> {
  const { weights, categorical = [], dropMissing = false } = flags;
  const roles = weights === undefined ? [target] : [target, weights];
  const placeIn = (list: readonly string[], key: string): number =>
    list.findIndex((other) => foldName(other) === foldName(key));
  const columns = flags.columns?.slice();
  for (const key of [...roles, ...categorical]) if (columns && placeIn(columns, key) < 0) columns.push(key);
  const names = roles.filter((key) => typeof columnKey(key) === 'string');
  const model = { dropMissing, categorical: categorical.map(columnKey), names };
  const table = await readOperand(path, { ...flags, columns }, { full: true, model });
  const matrix = Matrix.from(table.matrix);

  // A file that is only a matrix has been read whole, so its columns are chosen here.
  const find = (key: string): number => columnOf(table, columnKey(key));
  const used = columns && !table.places ? columns.map(find) : Array.from({ length: matrix.cols }, (_, j) => j);
  const columnFor = (key: string, flag: string): number =>
    columns ? listedColumn(table, used[placeIn(columns, key)], key, flag) : chosenColumn(table, key, flag);
  const response = columnFor(target, '--target');
  const weighting = weights === undefined ? undefined : columnFor(weights, '--weights');
  const coded = new Set(table.levels?.keys() ?? categorical.map(find));
  if (response === weighting) throw usageError('--target and --weights name the same column');
  if (coded.has(response) || coded.has(weighting ?? -1)) throw usageError('--categorical is for the predictors only');

  const kept = completeRows(table, matrix, used, dropMissing);
  const width = widthOf(matrix.dtype);
  const variable = (column: number): Variable => {
    const all = matrix.data.subarray(column * matrix.rows * width);
    const values = all
      .subarray(0, kept.length * width)
      .map((_, k) => all[kept[Math.floor(k / width)] * width + (k % width)]);
    const levels = table.levels?.get(column);
    const levelOf = coded.has(column) ? (value: number) => levels?.[value] ?? String(value) : undefined;
    return { name: table.columnNames?.[column] || `column ${column + 1}`, column, values, levelOf };
  };
  return {
    file: table.name,
    dtype: matrix.dtype,
    rows: kept.length,
    dropped: matrix.rows - kept.length,
    response: variable(response),
    predictors: used.filter((j) => j !== response && j !== weighting).map(variable),
    weights: weighting === undefined ? undefined : weightsIn(variable(weighting), kept, table.name),
  };
}

function completeRows(
  table: Input,
  { rows, dtype, data }: Matrix,
  used: readonly number[],
  dropMissing: boolean,
): Int32Array {
  const width = widthOf(dtype);
  const isIncomplete = new Uint8Array(rows);
  const gaps = used.flatMap((j) => {
    let count = 0;
    for (let k = 0; k < rows * width; k++) {
      const value = data[j * rows * width + k];
      if (Number.isFinite(value)) continue;
      const i = Math.floor(k / width);
      if (!dropMissing || !Number.isNaN(value)) {
        const advice =
          data.some(Number.isNaN) && !dropMissing ? '; --drop-missing leaves out the rows that are incomplete' : '';
        // The reader knows the line of only the first such cell.
        checkFinite(table, advice, table.nonFinite && !dropMissing ? undefined : [i, j]);
      }
      isIncomplete[i] = 1;
      count++;
    }
    return count === 0 ? [] : `${called(table, j)} in ${Math.ceil(count / width)}`;
  });
  const kept = new Int32Array(rows).map((_, i) => i).filter((i) => !isIncomplete[i]);
  if (kept.length === rows) return kept;
  const lacking = `missing: ${gaps.slice(0, 10).join(', ')}${gaps.length > 10 ? ', …' : ''}`;
  if (kept.length === 0)
    throw usageError(`${table.name} has no complete row (${lacking}); --columns chooses the columns`);
  warn(
    `${table.name}: --drop-missing left out ${counted(rows - kept.length, 'incomplete row')} of ${rows} (${lacking})`,
  );
  return kept;
}

function weightsIn({ name, values }: Variable, kept: Int32Array, file: string): Float64Array {
  const width = values.length / kept.length;
  const weights = Float64Array.from(kept, (_, i) => values[i * width]);
  const bad = weights.findIndex((weight, i) => weight < 0 || (width === 2 && values[2 * i + 1] !== 0));
  if (bad >= 0)
    throw usageError(
      `${file}: weights must be real and not negative, but row ${kept[bad] + 1} of ${quote(name)} is not`,
    );
  if (weights.every((weight) => weight === 0)) throw usageError(`${file}: every weight in ${quote(name)} is 0`);
  return weights;
}
