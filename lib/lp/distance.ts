import type { Knowledge } from './knowledge.js';
import { Certificates } from './proof/certificates.js';
import { type Member, members, type System } from './proof/system.js';
import { Family } from './solver/family.js';
import { simplestMultiple } from './solver/rational.js';
import type { SimplexFactory } from './solver/simplex.js';

/** The relative width at which the work on a member stops. */
const WIDTH = 1e-9;
/** Asking the solver for a little more than is needed leaves room for its errors. */
const CUTOFF_MARGIN = 1.0001;

/** Bounds a system's distance to infeasibility, member by member: the solver guesses, and the certificates prove. */
export class DistanceProver {
  readonly members: Member[];
  private readonly certificates: Certificates;
  private readonly family: Family;

  constructor(
    private readonly system: System,
    createSimplex: SimplexFactory,
  ) {
    this.members = members(system);
    this.certificates = new Certificates(system);
    this.family = new Family(system, createSimplex);
  }

  /** Adds to `known` what can be proved from the member with this index. */
  examine(index: number, known: Knowledge): void {
    const member = this.members[index];
    const isOpen = (k: number) => known.lower[k] < known.upper * (1 - WIDTH);
    const tryUpper = (y: bigint[], s?: bigint[]) => {
      const bound = this.certificates.upperBound(y, s);
      if (bound && (bound.upper < known.upper || !known.at)) Object.assign(known, bound);
    };

    // The row by itself gives an upper bound that needs no solver.
    if (!known.at) tryUpper(Array.from(this.system.b, (_, i) => BigInt(i === member.row ? member.sign : 0)));
    if (isOpen(index)) {
      for (const { y, s, x, t, bits } of this.family.guesses(member, known.upper * CUTOFF_MARGIN)) {
        const lowerBound = this.certificates.lowerBounds(x, t);
        for (const [k, other] of this.members.entries()) {
          if (isOpen(k)) known.lower[k] = Math.max(known.lower[k], lowerBound(other));
        }
        if (isOpen(index)) tryUpper(y, s);
        if (isOpen(index) && known.lower[index] === 0) tryUpper(simplestMultiple(y, bits));
        if (!isOpen(index) || known.floor === 0) break;
      }
    }
    known.floor = Math.min(known.floor, known.lower[index]);
  }

  dispose(): void {
    this.family.dispose();
  }
}
