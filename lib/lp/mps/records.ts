import { quote } from '../../io/wording.js';
import { Malformed, parseNumber } from './fields.js';
import type { Column, Model, Row } from './model.js';

// The stand-ins for infinity that solvers write.
const INFINITE_BOUND = 1e20;
const INFINITE_RHS = 1e30;

const saturate = (value: number, limit: number): number => (Math.abs(value) >= limit ? value * Infinity : value);

const BOUNDS_WITH_VALUE = new Map<string, (value: number) => Partial<Column>>([
  ['LO', (lower) => ({ lower })],
  ['UP', (upper) => ({ upper })],
  ['FX', (value) => ({ lower: value, upper: value })],
  ['LI', (lower) => ({ lower, integer: true })],
  ['UI', (upper) => ({ upper, integer: true })],
]);
const BOUNDS_WITHOUT_VALUE = new Map<string, Partial<Column>>([
  ['FR', { lower: -Infinity, upper: Infinity }],
  ['MI', { lower: -Infinity }],
  ['PL', { upper: Infinity }],
  ['BV', { lower: 0, upper: 1, integer: true }],
]);

/** Builds a model from the fields of data lines, with a method for each kind of line. */
export class Records {
  readonly model: Model = { name: '', maximize: false, rows: new Map(), columns: new Map(), notices: new Set() };
  private column: Column | undefined;
  private integer = false;
  private readonly sets = new Map<string, { first: string; current: string }>();

  sense(sense: string): void {
    if (!/^(max|min)(imi[sz]e)?$/i.test(sense)) throw new Malformed(`expected MAX or MIN, but found ${quote(sense)}`);
    this.model.maximize = /^max/i.test(sense);
  }

  row(fields: string[]): void {
    // An objective may be followed by its priority, its weight and two tolerances.
    const isRanked = fields.length === 6 && /^n$/i.test(fields[0]) && fields.slice(2).every((f) => !Number.isNaN(+f));
    if (fields.length !== 2 && !isRanked)
      throw new Malformed(`expected a row's type and name, but found ${quote(fields.join(' '))}`);
    const [type, name] = [fields[0].toUpperCase(), fields[1]];
    if (type !== 'N' && type !== 'L' && type !== 'E' && type !== 'G') {
      throw new Malformed(`expected the row type N, L, E or G, but found ${quote(fields[0])}`);
    }
    if (this.model.rows.has(name)) throw new Malformed(`the row ${quote(name)} is declared twice`);
    this.model.rows.set(name, { name, type, entries: new Map() });
  }

  marker(kind: string): void {
    if (!/^'?INT(ORG|END)'?$/i.test(kind)) {
      throw new Malformed(`a linear program has only the markers INTORG and INTEND, but found ${quote(kind)}`);
    }
    this.integer = /ORG/i.test(kind);
  }

  coefficients(fields: string[]): void {
    const { name, pairs } = this.namedPairs(fields);
    const { columns } = this.model;
    if (name !== undefined) {
      this.column = columns.get(name) ?? { index: columns.size, integer: this.integer };
      columns.set(name, this.column);
    }
    if (!this.column) throw new Malformed("expected a column's name: there is no column before it to continue");
    for (const [row, value] of pairs) {
      if (!Number.isFinite(value)) throw new Malformed(`a coefficient must be finite, but found ${value}`);
      if (row.entries.has(this.column.index)) {
        throw new Malformed(`this column already has a coefficient in the row ${quote(row.name)}`);
      }
      row.entries.set(this.column.index, value);
    }
  }

  rightHandSides(fields: string[]): void {
    this.rowValues('RHS', 'rhs', fields);
  }

  ranges(fields: string[]): void {
    this.rowValues('RANGES', 'range', fields);
  }

  bound([word, ...fields]: string[]): void {
    const type = word.toUpperCase();
    const withValue = BOUNDS_WITH_VALUE.get(type);
    if (!withValue && !BOUNDS_WITHOUT_VALUE.has(type)) {
      const types = [...BOUNDS_WITH_VALUE.keys(), ...BOUNDS_WITHOUT_VALUE.keys()].join(', ');
      throw new Malformed(`expected a bound type of a linear program (${types}), but found ${quote(word)}`);
    }
    // The set's name may be blank, and some writers put a value after a type that needs none.
    const { columns } = this.model;
    const endsInValue = withValue || fields.length === 3 || (columns.has(fields[0]) && !columns.has(fields[1]));
    const [name, set, ...extra] = (endsInValue && fields.length > 1 ? fields.slice(0, -1) : fields).toReversed();
    if (name === undefined || extra.length > 0 || (withValue && fields.length < 2)) {
      throw new Malformed(`expected a set, a column and a value after ${type}, but found ${quote(fields.join(' '))}`);
    }
    const value =
      endsInValue && fields.length > 1 ? saturate(parseNumber(fields[fields.length - 1]), INFINITE_BOUND) : 0;
    const column = columns.get(name);
    if (!column) throw new Malformed(`the column ${quote(name)} is not in COLUMNS`);
    const bound = withValue?.(value) ?? BOUNDS_WITHOUT_VALUE.get(type);
    if (bound?.lower === Infinity || bound?.upper === -Infinity) {
      throw new Malformed(`no value of ${quote(name)} meets the bound ${type} ${value}`);
    }
    if (this.isFirstSet('BOUNDS', set)) Object.assign(column, bound);
  }

  private rowValues(section: string, key: 'rhs' | 'range', fields: string[]): void {
    const { name, pairs } = this.namedPairs(fields);
    if (!this.isFirstSet(section, name)) return;
    for (const [row, value] of pairs) {
      if (row[key] !== undefined) throw new Malformed(`the row ${quote(row.name)} is in ${section} twice`);
      row[key] = saturate(value, INFINITE_RHS);
      const { type, rhs = 0, range } = row;
      const isFree = range === undefined && (rhs > 0 ? type === 'L' : type === 'G');
      if (!Number.isFinite(rhs) && !isFree) {
        throw new Malformed(`the row ${quote(row.name)} needs a right-hand side of magnitude below ${INFINITE_RHS}`);
      }
    }
  }

  /** A name, which may be blank, and then one or two rows with their values. */
  private namedPairs(fields: string[]): { name?: string; pairs: [Row, number][] } {
    if (fields.length < 2 || fields.length > 5) {
      throw new Malformed(`expected a name and one or two rows with values, but found ${quote(fields.join(' '))}`);
    }
    const { rows } = this.model;
    const start = fields.length % 2;
    const pairs: [Row, number][] = [];
    for (let k = start; k < fields.length; k += 2) {
      const row = rows.get(fields[k]);
      if (row) pairs.push([row, parseNumber(fields[k + 1])]);
      else if (start === 0 && rows.has(fields[1])) throw new Malformed('a row on this line has no value');
      else throw new Malformed(`the row ${quote(fields[k])} is not in ROWS`);
    }
    return { name: start === 1 ? fields[0] : undefined, pairs };
  }

  /** A file may hold several sets of values, of which solvers use the first. A blank name continues a set. */
  private isFirstSet(section: string, name: string | undefined): boolean {
    const set = this.sets.get(section) ?? { first: '', current: '' };
    this.sets.set(section, set);
    set.current = name ?? set.current;
    set.first ||= set.current;
    if (set.current === set.first) return true;
    this.model.notices.add(`Only the first set in ${section}, ${quote(set.first)}, is used.`);
    return false;
  }
}
