// Routines as steps of an algorithm that is written once for all four element types.
import type { DType } from '../arrays.js';
import { type BoundRoutine, bind, type Member, membersOf } from '../call/routine.js';
import type { Steps } from '../call/steps.js';
import type { Families } from './generated/families.js';

type Caller<F extends keyof Families> = (dtype: DType, args: Families[F]['arguments']) => Steps<Families[F]['result']>;

/** A family's members, for arrays that only the algorithm can reach: a job uses those in place. */
export interface Family<F extends keyof Families> extends Caller<F> {
  /** For arrays that the algorithm's caller can reach. */
  borrowing: Caller<F>;
  /** The member itself, for a synchronous path on which even a generator costs too much. */
  now(dtype: DType, args: Families[F]['arguments']): Families[F]['result'];
}

function* step<R>(routine: BoundRoutine, args: object, borrowed: boolean): Steps<R> {
  return (yield { routine, args, borrowed }) as R;
}

/** Where a family has both kinds of complex member, the symmetric one is taken unless `hermitian` is asked for. */
export function family<F extends keyof Families>(name: F, kind?: 'hermitian'): Family<F> {
  const bound: Partial<Record<DType, BoundRoutine>> = {};
  const load = (dtype: DType): BoundRoutine => {
    const members = membersOf(name).filter((member) => member.dtype === dtype);
    const member: Member = members.find(({ hermitian }) => hermitian === (kind === 'hermitian')) ?? members[0];
    bound[dtype] = bind(member);
    return bound[dtype];
  };
  const caller: Family<F> = (dtype, args) => step(bound[dtype] ?? load(dtype), args, false);
  caller.borrowing = (dtype, args) => step(bound[dtype] ?? load(dtype), args, true);
  caller.now = (dtype, args) => (bound[dtype] ?? load(dtype)).call(args) as Families[F]['result'];
  return caller;
}
