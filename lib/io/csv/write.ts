import { invalid } from '../../matrix/options.js';
import type { Entries } from '../entries.js';
import type { WriteOptions } from '../options.js';
import { formatNumber } from '../text/numbers.js';
import { escapeLabel } from './labels.js';
import { csvLibrary } from './records.js';

export function* csvPieces(a: Entries, options: WriteOptions): Generator<string> {
  const { decimal = '.', delimiter = decimal === ',' ? ';' : ',', columnNames, rowNames } = options;
  if (decimal === delimiter) throw invalid('delimiter', "must differ from the decimal mark, but both are ','");
  checkNames('columnNames', columnNames, a.cols);
  checkNames('rowNames', rowNames, a.rows);
  const labels = (names: readonly string[]): string =>
    csvLibrary().unparse([names.map(escapeLabel)], { delimiter, quotes: (name) => !/^\p{L}[\p{L}\d_.]*$/u.test(name) });

  // Without the mark, Excel reads UTF-8 in the computer's own code page.
  if ([columnNames, rowNames].some((names) => names?.some((name) => /[^\0-\x7f]/.test(name)))) yield '\ufeff';
  if (columnNames) yield `${rowNames ? `""${delimiter}` : ''}${labels(columnNames)}\n`;
  let doubtful = couldMislead(a, delimiter, decimal);
  for (let i = 0; i < a.rows; i++) {
    if (rowNames) yield labels([rowNames[i]]) + delimiter;
    for (let j = 0; j < a.cols; j++) {
      let text = formatNumber(a.get(i, j));
      if (doubtful && /\d/.test(text)) [text, doubtful] = [unmistakable(text), false];
      if (decimal === ',') text = text.replaceAll('.', ',');
      // With no delimiter in the row, only quotes tell 1,5 from two cells.
      if (decimal === ',' && a.cols === 1) text = `"${text}"`;
      yield text + (j < a.cols - 1 ? delimiter : '\n');
    }
  }
}

function checkNames(option: string, names: readonly string[] | undefined, count: number): void {
  if (names && names.length !== count) throw invalid(option, `must have ${count} names, but has ${names.length}`);
}

/**
 * Spells the first number so that no reader takes a row 0, 1, 2 for names, or is in doubt about 1.234 or -0,5: it gets
 * a decimal mark, with other than three digits after it.
 */
function unmistakable(text: string): string {
  return text.replace(/^\D*\d+(\.\d{3})?(?![\d.])/, (number, fraction) => number + (fraction ? '0' : '.0'));
}

/** Whether the matrix is of a kind that could be misread. The others keep their shortest spelling. */
function couldMislead(a: Entries, delimiter: string, decimal: string): boolean {
  if (decimal === ',' || delimiter === ';') return true;
  if (a.cols < 2 || a.rows === 0) return false;
  const first = a.get(0, 0);
  if ((first === 0 || Number(first) >= 1800) && a.get(0, 1) === Number(first) + 1) return true;
  for (let i = 0; i < a.rows && a.cols === 2; i++) {
    if (Object.is(a.get(i, 0), -0)) return true;
  }
  return false;
}
