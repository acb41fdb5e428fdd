// What the command line asks of the parsers beyond the public options, and what they tell it beyond a Table.
import type { ParseOptions, Table } from './options.js';

/** What a regression needs of its table. */
export interface ModelColumns {
  /** Whether a missing value is read as NaN. Otherwise it is an error. */
  readonly dropMissing: boolean;
  /** The columns that hold categories, given as `columns` are. */
  readonly categorical: readonly (string | number)[];
  /** Names that the header should have. */
  readonly names: readonly string[];
}

export interface Reading extends ParseOptions {
  /** Told of each assumption that changes the numbers: what was done, and the option that decides. */
  onWarning?: ((fact: string, wayOut?: string) => void) | undefined;
  model?: ModelColumns | undefined;
  /** Whether a large sparse matrix may be reordered to narrow its band. */
  reorder?: boolean | undefined;
}

export interface Parsed extends Omit<Table, 'notices' | 'warnings'> {
  /** For each column of a table in the file, its column in the matrix, or a negative number. */
  places?: Int32Array | undefined;
  /** By their columns in the matrix, the categories for which the entries 0, 1, 2, … stand. */
  levels?: ReadonlyMap<number, readonly string[]> | undefined;
  /** Where the first cell stands that is NaN or infinite. */
  nonFinite?: { line: number; column: number } | undefined;
  /** If the matrix was reordered: its entry (r, c) is entry (`order[r]`, `order[c]`) of the file's. */
  order?: Int32Array | undefined;
}

/** Something that was skipped or assumed. */
export interface Remark {
  readonly notice: string;
  /** The same with its way out, if it changes the numbers. */
  readonly warning?: string;
}
