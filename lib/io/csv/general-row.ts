// The general path: a row with any spelling of a number, with missing values, or with categories.
import type { LapackError } from '../../error.js';
import { parseError } from '../errors.js';
import type { Grid } from '../grid.js';
import type { Parsed } from '../reading.js';
import { isPair, parseNumber } from '../text/numbers.js';
import { quote } from '../wording.js';
import { isMissing, isMissingCategory } from './cells.js';
import { EMPTY } from './columns.js';
import { badCell, badWidth, type Context } from './complaints.js';
import { unescapeLabel } from './labels.js';
import type { Layout } from './layout.js';
import { PIECE, someCell } from './pieces.js';
import type { TextRecord } from './records.js';

interface Cell {
  readonly text: string;
  readonly line: number;
}

export class GeneralRows {
  nonFinite: Parsed['nonFinite'];
  /** The first negative number in parentheses, and the first complex one. */
  debit: Cell | undefined;
  private pair: Cell | undefined;
  /** For each categorical cell of a row, the number of each category. */
  private readonly codes: Map<number, Map<string, number>>;
  private readonly grid: Grid;
  private readonly layout: Layout;
  private readonly context: Context;
  private readonly dropMissing: boolean;

  constructor(grid: Grid, context: Context) {
    this.grid = grid;
    this.context = context;
    this.layout = context.layout;
    this.dropMissing = context.options.model?.dropMissing ?? false;
    this.codes = new Map(Array.from(context.layout.categorical, (k) => [k, new Map()]));
  }

  get levels(): Parsed['levels'] {
    return new Map(
      Array.from(this.codes, ([k, codes]) => [this.layout.places[k], [...codes.keys()].map(unescapeLabel)]),
    );
  }

  /** Reads a record into the grid. `cells` are all of its cells, unless it is long. */
  read(record: TextRecord, cells: readonly string[]): void {
    const { places, delimiter } = this.layout;
    let [count, filled] = [0, 0];
    let fault: LapackError | undefined;
    const visit = (cell: string, k: number): void => {
      count++;
      if (cell !== '') filled = k + 1;
      if (places[k] >= 0) fault ??= this.readCell(cell, k, record.line, cells);
      else if (places[k] === EMPTY && cell) {
        fault ??= parseError(`${quote(cell)} stands in a column that is empty in the rows above`, record.line, k + 1);
      }
    };
    if (record.text.length > PIECE) someCell(record.text, delimiter, visit);
    else cells.forEach(visit);
    // A wrong length comes first, since it moves the cells from their columns.
    if (filled > places.length || places.subarray(count).some((place) => place >= 0)) {
      throw badWidth(record, filled, this.layout);
    }
    if (fault) throw fault;
  }

  /** Gives what is wrong with the cell, if anything. */
  private readCell(text: string, k: number, line: number, row: readonly string[]): LapackError | undefined {
    const codes = this.codes.get(k);
    const value = codes ? codeOf(text, codes) : parseNumber(text, this.context.convention.mark);
    if (value === undefined && !(this.dropMissing && (codes || isMissing(text))))
      return badCell(row, text, k, line, this.context);
    const entry = value ?? Number.NaN;
    this.grid.setEntry(this.layout.places[k], entry);
    const isReal = typeof entry === 'number';
    if (!(isReal ? Number.isFinite(entry) : Number.isFinite(entry.re) && Number.isFinite(entry.im))) {
      this.nonFinite ??= { line, column: k + 1 };
    }
    if (text[0] !== '(' || codes) return undefined;
    if (isReal) this.debit ??= { text, line };
    else if (isPair(text)) this.pair ??= { text, line };
    if (!this.debit || !this.pair) return undefined;
    const readings = `${quote(this.debit.text)} would be a negative number, and ${quote(this.pair.text)} a complex one`;
    return parseError(`parentheses are ambiguous here: ${readings}. Write them as -12 and 1+2i`, line, k + 1);
  }
}

function codeOf(cell: string, codes: Map<string, number>): number | undefined {
  if (isMissingCategory(cell)) return undefined;
  if (!codes.has(cell)) codes.set(cell, codes.size);
  return codes.get(cell);
}
