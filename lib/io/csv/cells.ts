// What a cell looks like, before it is known which rows and columns hold the numbers.
import { parseNumber } from '../text/numbers.js';
import { SHEET_ERROR, UNCOMPUTED } from './records.js';

/**
 * `damaged` is a cell that stands where a number was meant: a typing mistake, a mark for a missing value, NaN. It is
 * never taken as a sign that its row or column holds names.
 */
export type CellKind = 'empty' | 'number' | 'damaged' | 'text';

export const MISSING = /^(?:n\/?a|n\.a\.|<na>|nat|null|none|nil|missing|#+|\*+|[-–—?.]{1,3})$/i;
const DATE_OR_TIME =
  /^(?:\d{4}[-/]\d\d?(?![\d.])|\d\d?[-/.]\d\d?[-/.]\d{4}|\d\d?\/\d\d?\/\d\d|\d\d?:\d\d|\d{1,4}[- ]?(?:Q\d|\p{L}{3,}\b))/u;
/** How R prints the numbers of rows and columns. */
const R_INDEX = /^\[(?:\d+,|,\d+)\]$/;
const NUMBER_LIKE =
  /^(?:about|approx\.?|ca\.?)? ?[-+−–~≈<>=("[{\p{Sc} ]{0,4}[.,]?\p{Nd}|^\p{L}?[.,]\d|^\p{L}\d*\.\d+$/iu;

export function kindOf(cell: string): CellKind {
  if (cell === '') return 'empty';
  const value = parseNumber(cell, '.') ?? parseNumber(cell, ',');
  if (value !== undefined) return /\p{Nd}/u.test(cell) ? 'number' : 'damaged';
  if (MISSING.test(cell) || SHEET_ERROR.test(cell)) return 'damaged';
  const opening = cell.slice(0, 64);
  return NUMBER_LIKE.test(opening) && !DATE_OR_TIME.test(opening) && !R_INDEX.test(opening) ? 'damaged' : 'text';
}

/** Categories that start as numbers do: 18-24, 65+, <5, 1. Low, 2nd, (0,10]. */
const CATEGORY =
  /^(?:\d[\d.,]*[kK%]? ?(?:[-–]|to) ?\p{Sc}?\d|\d[\d.,]*[kK]? ?\+(?!\d)|[<>≤≥]=? ?\p{Sc}?\d|\d+ ?[-.):=_] ?[^\d\s]|\d+(?:st|nd|rd|th)\b|\d+ (?:or|and) |[([][-\w.+]+, ?[-\w.+]+[)\]]$)/u;

export const isCategory = (cell: string): boolean =>
  CATEGORY.test(cell.slice(0, 64).replace(/^\p{Sc}/u, '')) && kindOf(cell) !== 'number';

/** Whether a cell says that its number is not known. */
export const isMissing = (cell: string): boolean =>
  cell === '' || MISSING.test(cell) || /^nan$/i.test(cell) || (SHEET_ERROR.test(cell) && cell !== UNCOMPUTED);

/** "None" and a dash may well be categories. */
export const isMissingCategory = (cell: string): boolean =>
  /^(?:N\/?A|n\/a|<NA>|NaN|nan|null|NULL|[.?])?$/.test(cell) || SHEET_ERROR.test(cell);

/** A record in cells, with their kinds. */
export interface Row {
  readonly text: string;
  readonly line: number;
  readonly cells: readonly string[];
  readonly kinds: readonly CellKind[];
  /** The cells up to the last that is not empty. */
  readonly width: number;
  /** The kind of the first cell that is not empty. */
  readonly lead: CellKind;
  readonly count: Readonly<Record<CellKind, number>>;
  /** Whether a blank line or a row of empty cells follows. */
  gapBelow: boolean;
}

export function rowOf({ text, line }: { text: string; line: number }, cells: readonly string[]): Row {
  const kinds = cells.map(kindOf);
  // In a row of words, (1) and (1000) may be units.
  if (
    (kinds.includes('text') || cells.includes('-')) &&
    kinds.every((kind, k) => kind !== 'number' || /^\(10*\)$/.test(cells[k]))
  ) {
    for (const [k, kind] of kinds.entries()) if (kind === 'number') kinds[k] = 'damaged';
  }
  const count = { empty: 0, number: 0, damaged: 0, text: 0 };
  for (const kind of kinds) count[kind]++;
  const width = kinds.findLastIndex((kind) => kind !== 'empty') + 1;
  const lead = kinds.find((kind) => kind !== 'empty') ?? 'empty';
  return { text, line, cells, kinds, width, lead, count, gapBelow: false };
}

/** The width that holds the most numbers, and the greater of two that tie. */
export function commonWidth(rows: readonly Row[]): number {
  const weights = new Map<number, number>();
  for (const { width, count } of rows) weights.set(width, (weights.get(width) ?? 0) + count.number + count.damaged / 2);
  return [...weights].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0]?.[0] ?? 0;
}

/** How many cells are empty at the start of a row. */
export const indentOf = ({ kinds }: Row): number =>
  Math.max(
    0,
    kinds.findIndex((kind) => kind !== 'empty'),
  );

/** How many columns are empty at the left of a table, which need not start in the first column of its sheet. */
export const marginOf = (rows: readonly Row[]): number => Math.min(...rows.map(indentOf));
