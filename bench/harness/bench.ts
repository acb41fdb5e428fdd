import { type PythonSide, pythonSampler } from './python.js';
import type { Row } from './table.js';
import { alternate, type Side, sampler } from './timing.js';

export { median, type Side } from './timing.js';

/** The default export of a file in bench/suites/. */
export type Suite = (bench: Bench) => Promise<void>;

interface Timed<T> {
  name: string;
  ours: Side<T>;
  /** How many samples to take of each side. The default is 7. */
  rounds?: number;
}

/** Measures and records the rows of one suite. A row without a target is only reported. */
export class Bench {
  readonly rows: Row[] = [];

  constructor(
    private readonly print: (row: Row) => void,
    private readonly only = '',
    /** Whether `--plot` asks a suite to redraw its pictures in docs/. */
    readonly plots = false,
    /** What `--rounds` sets for every row. */
    private readonly rounds?: number,
  ) {}

  /** Whether `--only` lets this row run. `ratio` and `time` ask by themselves. */
  wants(name: string): boolean {
    return this.only.split('|').some((text) => name.includes(text));
  }

  /** Our time over the peer's, which should be at most `target`. */
  async ratio<T, U>(
    row: Timed<T> & { peer: { name: string } & (Side<U> | PythonSide); target?: number },
  ): Promise<Row | undefined> {
    const { name, peer, target } = row;
    if (!this.wants(name)) return;
    const other = 'python' in peer ? await pythonSampler(peer) : sampler(peer);
    const [ours, theirs] = await alternate([sampler(row.ours), other], this.rounds ?? row.rounds);
    return this.record({ name, unit: 's', ours, peer: { name: peer.name, value: theirs }, target });
  }

  /** Our time alone, which should be at most `target` seconds. */
  async time<T>(row: Timed<T> & { target?: number }): Promise<Row | undefined> {
    if (!this.wants(row.name)) return;
    const [ours] = await alternate([sampler(row.ours)], this.rounds ?? row.rounds);
    return this.record({ name: row.name, unit: 's', ours, target: row.target });
  }

  /** A figure that the suite measured itself, such as peak memory. With a `peer` the target limits the ratio. */
  record(row: Row): Row {
    this.rows.push(row);
    this.print(row);
    return row;
  }
}
