// A table of data as a least-squares problem.
import { findColumn } from '../io/csv/layout.js';
import { inFile } from '../io/errors.js';
import { printable } from '../io/wording.js';
import { isComplex, widthOf } from '../matrix/dtype.js';
import { Matrix } from '../matrix/matrix.js';
import { toVector } from '../matrix/output.js';
import { usageError } from './failure.js';
import type { Input, Vector } from './input.js';

interface Model {
  intercept: boolean;
  /** The highest power of each column. */
  degree?: number;
}

interface Regression {
  design: Matrix;
  y: Vector;
  /** One for each column of `design`, and all different. */
  names: string[];
  response: string;
}

/** `target` is a 0-based column, or what the user typed. */
export function regression(table: Input, target: string | number, model: Model): Regression {
  const { intercept, degree = 1 } = model;
  const { rows, cols, dtype, data } = Matrix.from(table.matrix);
  const at = typeof target === 'number' ? target : columnOf(table, target);
  const others = Array.from({ length: cols }, (_, j) => j).filter((j) => j !== at);
  if (others.length * degree === 0 && !intercept) throw usageError(`${table.name} has no other column to regress on`);
  if (degree > 1 && isComplex(dtype)) throw usageError(`--degree needs real data, but ${table.name} is complex`);
  if (degree > 1 && degree > rows) throw usageError(`--degree ${degree} is more than the ${rows} rows can determine`);

  const width = widthOf(dtype);
  const height = rows * width;
  const column = (j: number) => data.subarray(j * height, (j + 1) * height);
  const nameOf = (j: number): string => table.columnNames?.[j] || `column ${j + 1}`;
  const design = Matrix.zeros(rows, others.length * degree + Number(intercept), { dtype });
  if (intercept) for (let k = 0; k < height; k += width) design.data[k] = 1;
  const names = new Set(intercept ? ['intercept'] : []);
  for (const j of others) {
    for (let power = 1; power <= degree; power++) {
      let name = power === 1 ? nameOf(j) : `${nameOf(j)}^${power}`;
      const values = column(j).map((x) => x ** power);
      if (!values.every(Number.isFinite)) throw usageError(`${printable(name)} overflows; lower --degree`);
      design.data.set(values, names.size * height);
      while (names.has(name)) name += ` (column ${j + 1})`;
      names.add(name);
    }
  }
  return { design, y: toVector(column(at).slice(), dtype), names: [...names], response: nameOf(at) };
}

function columnOf({ columnNames, matrix, name }: Input, target: string): number {
  const isNumber = /^[1-9]\d*$/.test(target) && !columnNames?.includes(target);
  try {
    return findColumn(isNumber ? Number(target) - 1 : target, columnNames, matrix.cols);
  } catch (error) {
    throw inFile(error, name);
  }
}

/** R² = 1 − ‖r‖²/‖y − ȳ‖², with ȳ = 0 if the model has no intercept. It is NaN for complex data. */
export function explainedShare(y: Vector, residualNorm: number, intercept: boolean): number {
  if (!ArrayBuffer.isView(y)) return Number.NaN;
  let mean = 0;
  if (intercept) for (const value of y) mean += value / y.length;
  let spread = 0;
  for (const value of y) spread = Math.hypot(spread, value - mean);
  return y.some((value) => value !== (intercept ? y[0] : 0)) ? 1 - (residualNorm / spread) ** 2 : Number.NaN;
}
