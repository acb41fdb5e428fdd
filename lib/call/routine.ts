// Joins a routine's generated checks to its native function. Both are loaded when it is first called.
import type { DType } from '../arrays.js';
import type { Entries, Fault, Parameter } from '../backend/addon.js';
import { addonWithBackend } from '../backend/backend.js';
import { requireBuilt } from '../backend/package-root.js';
import type { LapackError } from '../error.js';
import { faultError } from './faults.js';
import * as toolkit from './toolkit.js';

/** Queues a checked call. `finish` makes its result from the same `operands`, once the frame holds the rest. */
export type Enqueue = (finish: (...operands: unknown[]) => unknown, ...operands: unknown[]) => void;

/** Checks the arguments, and then runs the routine or hands it to `enqueue`. */
export type Call = (args: unknown, enqueue?: Enqueue) => unknown;

/** What the generator writes for each routine. */
export interface Member {
  name: string;
  dtype: DType;
  hermitian: boolean;
  symbol: string;
  signature: string;
  provided: boolean;
  parameters: Parameter[];
  link(tools: typeof toolkit, now: Entries['now'], explain: (fault: Fault) => LapackError): Call;
}

/** A routine that is ready to be called. */
export interface BoundRoutine {
  call: Call;
  later: Entries['later'];
  explain(fault: Fault): LapackError;
}

export function membersOf(family: string): readonly Member[] {
  return requireBuilt('routines', `${family}.cjs`) as readonly Member[];
}

export function bind({ name, symbol, signature, provided, parameters, link }: Member): BoundRoutine {
  const explain = (fault: Fault): LapackError => faultError(name, parameters, fault);
  const entries = addonWithBackend().bind(symbol, signature, provided, ...parameters);
  if ('kind' in entries) throw explain(entries);
  return { call: link(toolkit, entries.now, explain), later: entries.later, explain };
}
