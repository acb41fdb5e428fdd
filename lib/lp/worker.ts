// The entry point of a worker thread, which answers one request at a time.
import { parentPort } from 'node:worker_threads';
import { DistanceProver } from './distance.js';
import type { Knowledge } from './knowledge.js';
import { dataNorm } from './proof/norm.js';
import type { System } from './proof/system.js';
import { loadSimplex, type SimplexFactory } from './solver/simplex.js';

let createSimplex: SimplexFactory | undefined;
let prover: DistanceProver | undefined;

const operations = {
  norm: dataNorm,

  async open(system: System): Promise<void> {
    createSimplex ??= await loadSimplex();
    prover?.dispose();
    prover = new DistanceProver(system, createSimplex);
  },

  /** Examines the members from `first` up to `end` of the system that was opened last. */
  examine(first: number, end: number, known: Knowledge): Knowledge {
    for (let index = first; index < end && known.upper > 0; index++) prover?.examine(index, known);
    return known;
  },
};

export type Operations = typeof operations;

/** An operation's result, or why there is none. */
export type Reply = { value: unknown } | { failure: string };

parentPort?.on('message', async ({ name, args }: { name: keyof Operations; args: unknown[] }) => {
  try {
    parentPort?.postMessage({ value: await Reflect.apply(operations[name], undefined, args) } satisfies Reply);
  } catch (error) {
    parentPort?.postMessage({ failure: String(error) } satisfies Reply);
  }
});
