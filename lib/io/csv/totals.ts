// A spreadsheet's last rows often sum up the others, and are then no part of the matrix.
import type { Grid } from '../grid.js';
import type { Reading } from '../reading.js';
import type { Cursor } from '../text/cursor.js';
import { listed, quote } from '../wording.js';
import { footerFrom } from './footer.js';
import type { Layout } from './layout.js';

const TOTAL =
  /^(?:(?:grand |sub)?totals?|sums?|summe|gesamt|insgesamt|totale?|totaal|somme|suma|итого|всего|合计|合計|σ|∑):?$/i;
const AVERAGE =
  /^(?:(?:grand |overall |column )?(?:means?|averages?|avg\.?)|median|mittel(?:wert)?|durchschnitt|moyenne|media|promedio|среднее|平均|ø):?$/i;
/** These are also names of states, people and variables, so they count only at the bottom. */
const STATISTIC =
  /^(?:s\.?[de]\.?|sem|st(?:an)?d(?:ard)?\.? ?(?:dev(?:iation)?|err(?:or)?)?\.?|stdev|var(?:iance)?|m(?:in|ax)(?:imum)?|count|overall|all|\d\d%):?$/i;

export const isSummary = (label: string): boolean => TOTAL.test(label) || AVERAGE.test(label) || STATISTIC.test(label);

/** A sheet adds the numbers that it holds, and saves those that it shows. */
const DISPLAY_ROUNDING = 1e-3;
/** With fewer rows above it, an unlabelled row may well be their sum or mean by design. */
const LEAST_SUMMED = 4;

interface Summary {
  readonly label: string;
  readonly row: number;
  readonly line: number;
}

/** The rows whose labels say that they sum up others. */
export class Summaries {
  private readonly found: Summary[] = [];
  private readonly cursor: Cursor;
  private readonly options: Reading;

  constructor(cursor: Cursor, options: Reading) {
    this.cursor = cursor;
    this.options = options;
  }

  see(label: string, row: number, line: number): void {
    if (isSummary(label)) this.found.push({ label, row, line });
  }

  /** Whether the last row, on `line`, is to be left out. It warns of the summaries that stay. */
  leaveOutLast(grid: Grid, line: number, { names }: Layout): boolean {
    const { totalRow, onNotice, onWarning } = this.options;
    const last = this.found.at(-1)?.row === grid.rows - 1 ? this.found.at(-1) : undefined;
    const isTotal = totalRow === undefined && last !== undefined && grid.rows >= 3 && TOTAL.test(last.label);
    const leaveOut = totalRow ?? (isTotal && sumsUp(grid, 1));
    if (totalRow) onNotice?.(`skipped line ${line}, as a row of totals`);
    else if (leaveOut) {
      onWarning?.(`skipped line ${line}, which holds the sums of the columns; if it is data, pass { totalRow: false }`);
    } else if (
      totalRow === undefined &&
      !last &&
      names &&
      grid.cols > 1 &&
      grid.rows > Math.max(LEAST_SUMMED, grid.cols)
    ) {
      const what = sumsUp(grid, 1) ? 'sums' : sumsUp(grid, grid.rows - 1) ? 'means' : undefined;
      if (what) onWarning?.(`read line ${line} as data, though it holds the ${what} of the columns`, `; ${TO_DECIDE}`);
    }
    // In a table of correlations or the like, a variable may have such a name.
    const columns = new Set(this.found.length > 0 && grid.rows === grid.cols ? names : []);
    const staying = this.found.filter((row) => !columns.has(row.label) && !(leaveOut && row === last));
    if (totalRow !== false) this.warnOf(staying, grid.rows - Number(leaveOut), leaveOut);
    return leaveOut;
  }

  private warnOf(found: readonly Summary[], rows: number, lastIsOut: boolean): void {
    const { onWarning, skipFooter } = this.options;
    const bottom = found.filter(({ row }, k) => rows - row === found.length - k && row > 0);
    const within = found
      .slice(0, found.length - bottom.length)
      .filter(({ label, row }) => row > 1 && !STATISTIC.test(label));
    const read = (some: readonly Summary[]): string => {
      const [{ line, label }] = some;
      const which =
        some.length === 1
          ? `, ${quote(label)},`
          : ` and ${some.length - 1} more, ${listed(some.map((row) => row.label))},`;
      return `read line ${line}${which} as data`;
    };
    if (within.length > 0) {
      onWarning?.(read(within), '; delete a row that sums up others, or pass { totalRow: false } if none does');
    }
    if (bottom.length === 1 && !lastIsOut)
      onWarning?.(`${read(bottom)}; if it sums up the others, pass { totalRow: true }`);
    else if (bottom.length > 0) {
      onWarning?.(
        read(bottom),
        `; if they sum up the others, pass ${footerFrom(bottom[0].line, this.cursor, skipFooter)}`,
      );
    }
  }
}

const TO_DECIDE = '{ totalRow: true } leaves it out, and { totalRow: false } keeps it';

/** Whether the last row holds the sums of the others, divided by `divisor`. */
function sumsUp(grid: Grid, divisor: number): boolean {
  const last = grid.rows - 1;
  for (let j = 0; j < grid.cols; j++) {
    let [sum, size, least, most] = [0, 0, Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
    for (let i = 0; i < last; i++) {
      const value = grid.get(i, j);
      sum += value;
      size += Math.abs(value);
      least = Math.min(least, value);
      most = Math.max(most, value);
    }
    // Any row is near the mean of a column that varies little.
    const scale =
      divisor === 1 ? size : Math.min(size / divisor, most - least + (size * Number.EPSILON) / DISPLAY_ROUNDING);
    if (!(Math.abs(sum / divisor - grid.get(last, j)) <= DISPLAY_ROUNDING * scale)) return false;
  }
  return true;
}
