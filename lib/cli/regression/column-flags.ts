// The column that a flag such as --target means. A number that could mean two is a warning.
import { findColumn } from '../../io/csv/columns.js';
import { inFile } from '../../io/errors.js';
import { printable, quote } from '../../io/wording.js';
import type { Input } from '../input.js';
import { warn } from '../report.js';

export function columnOf({ columnNames, matrix, name }: Input, key: string | number): number {
  try {
    return findColumn(key, columnNames, matrix.cols);
  } catch (error) {
    throw inFile(error, name);
  }
}

/** How a message calls column `j` of the matrix. */
export const called = ({ columnNames, places }: Input, j: number): string =>
  columnNames?.[j] ? quote(columnNames[j]) : `column ${(places?.indexOf(j) ?? j) + 1} of the file`;

/** A name comes before a number, which counts the columns that were read. */
export function chosenColumn(table: Input, key: string, flag: string): number {
  const { columnNames, places, name } = table;
  if (!/^[1-9]\d*$/.test(key)) return columnOf(table, key);
  const place = Number(key) - 1;
  const isName = columnNames?.includes(key);
  const column = columnOf(table, isName ? key : place);
  const inTheFile = (places ? places[place] : place) ?? -1;
  const other = inTheFile >= 0 && inTheFile !== column ? inTheFile : place;
  if (other < table.matrix.cols && other !== column) {
    const [how, wayOut] = isName
      ? ['a name', 'with --columns, a number is a place in the file']
      : [
          'a place among the columns of numbers',
          `${flag} ${printable(columnNames?.[other] || `${other + 1}`)} takes that`,
        ];
    warn(
      `${name}: took ${flag} ${key} as ${how}, so it is ${called(table, column)}, and not ${called(table, other)}; ${wayOut}`,
    );
  }
  return column;
}

/** With --columns a number is a place in the file, also where the names are numbers. */
export function listedColumn(table: Input, column: number, key: string, flag: string): number {
  const own = table.columnNames?.[column] ?? '';
  if (own !== key && /^\d{1,3}$/.test(own)) {
    warn(
      `${table.name}: with --columns, ${flag} ${key} is a place in the file, so it is the column named ${quote(own)}`,
    );
  }
  return column;
}
