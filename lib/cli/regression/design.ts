// The design matrix of a regression: a constant, the powers of each number, and an indicator for each category.
import { checkElements } from '../../io/limits.js';
import { printable, quote } from '../../io/wording.js';
import { isComplex, widthOf } from '../../matrix/dtype.js';
import { Matrix } from '../../matrix/matrix.js';
import { usageError } from '../failure.js';
import type { InputFlags } from '../flags.js';
import { note, warn } from '../report.js';
import type { ModelFlags, Observations, Variable } from './table.js';

export interface Design {
  readonly matrix: Matrix;
  /** One for each column of `matrix`, and all different. */
  readonly names: string[];
  /** For each column, its power: 0 for the constant, and from 2 on a power of the nearest column before it that has 1. */
  readonly powers: number[];
}

interface Term {
  readonly name: string;
  readonly of: Variable;
  readonly power: number;
  entry(value: number, k: number): number;
}

export function designOf(data: Observations, flags: ModelFlags & InputFlags): Design {
  const { intercept, degree = 1, maxElements } = flags;
  const { file, rows, dtype, predictors } = data;
  if (degree > 1 && isComplex(dtype)) throw usageError(`--degree needs real data, but ${file} is complex`);
  if (degree > 1 && degree > rows) throw usageError(`--degree ${degree} is more than the ${rows} rows can determine`);
  const width = widthOf(dtype);
  // With no constant to stand for it, the first level of the first categories needs a column too.
  const complete = intercept ? undefined : predictors.find(({ levelOf }) => levelOf);
  const terms = predictors.flatMap((of) =>
    of.levelOf ? indicators(of, width, of === complete) : powersOf(of, degree),
  );
  if (terms.length === 0 && !intercept) throw usageError(`${file} has no other column to regress on`);

  const cols = terms.length + Number(intercept);
  checkElements(rows, cols, rows * cols, maxElements, dtype);
  const matrix = Matrix.zeros(rows, cols, { dtype });
  const height = rows * width;
  if (intercept) for (let k = 0; k < height; k += width) matrix.data[k] = 1;
  const names = new Set(intercept ? ['intercept'] : []);
  for (const term of terms) {
    const values = term.of.values.map(term.entry);
    if (!values.every(Number.isFinite)) throw usageError(`${printable(term.name)} overflows; lower --degree`);
    matrix.data.set(values, names.size * height);
    let { name } = term;
    while (names.has(name)) name += ` (column ${term.of.column + 1})`;
    names.add(name);
  }
  return { matrix, names: [...names], powers: [...(intercept ? [0] : []), ...terms.map(({ power }) => power)] };
}

function powersOf(of: Variable, degree: number): Term[] {
  return Array.from({ length: degree }, (_, k) => {
    const power = k + 1;
    return {
      name: power === 1 ? of.name : `${of.name}^${power}`,
      of,
      power,
      entry: (x) => (power === 1 ? x : x ** power),
    };
  });
}

/** The levels are sorted, as R and statsmodels sort them, so that the fit does not depend on the order of the rows. */
function indicators(of: Variable, width: number, withFirst: boolean): Term[] {
  const levelOf = of.levelOf as (value: number) => string;
  const codes = [...new Set(of.values.filter((_, k) => k % width === 0))];
  const levels = codes.map((code) => ({ code, name: levelOf(code) }));
  const isNumeric = levels.every(({ name }) => Number.isFinite(Number(name)));
  const { compare } = new Intl.Collator('en', { numeric: true });
  levels.sort(
    (a, b) =>
      (isNumeric ? Number(a.name) - Number(b.name) : 0) || compare(a.name, b.name) || (a.name < b.name ? -1 : 1),
  );

  const twin = levels.findIndex(({ name }, k) => k > 0 && isSpelledAlike(name, levels[k - 1].name));
  if (twin > 0) {
    warn(
      `--categorical counts ${quote(levels[twin - 1].name)} and ${quote(levels[twin].name)} in ${quote(of.name)} as two levels`,
    );
  }
  if (levels.length === 1 && !withFirst)
    warn(`--categorical finds one level in ${quote(of.name)}, so it is left out of the fit`);
  else if (levels.length > 0 && !withFirst)
    note(`the levels of ${quote(of.name)} are measured against ${quote(levels[0].name)}`);
  return levels.slice(withFirst ? 0 : 1).map(({ code, name }) => ({
    name: `${of.name}=${name}`,
    of,
    power: 1,
    entry: (value, k) => Number(value === code && k % width === 0),
  }));
}

const isSpelledAlike = (a: string, b: string): boolean =>
  a.toLowerCase() === b.toLowerCase() || Number(a) === Number(b);
