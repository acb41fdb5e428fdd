// The C function behind a routine, and the JavaScript value of each of its parameters.
import type { Parameter } from '../../lib/backend/addon.js';
import { type Argument, type ArrayArgument, isArray, isComplex, isOutput, type Routine, strideOf } from './model.js';

export interface Slot extends Parameter {
  /** JavaScript for a scalar's value. */
  value?: string;
  argument?: Argument;
}

export interface Prototype {
  symbol: string;
  /** The result's letter, and then each parameter's, as in addon/backend/function.h. */
  signature: string;
  /** Those that are passed, and then those that live in a workspace. */
  slots: Slot[];
}

const COLUMN_MAJOR = 102;
const ROW_MAJOR = 101;
const CBLAS_ENUMS: Record<string, Record<string, number>> = {
  trans: { N: 111, T: 112, C: 113 },
  uplo: { U: 121, L: 122 },
  diag: { N: 131, U: 132 },
  side: { L: 141, R: 142 },
};

function scalarSlot({ via }: Routine, argument: Argument): Slot {
  const { name, type } = argument;
  if (type.kind === 'selector') {
    const quotient = type.parameters.length === (isComplex(type.precision) ? 2 : 3);
    return { name, argument, kind: 'function', type: type.precision, quotient, value: `$${name}` };
  }
  let letter = type.kind === 'float' ? type.precision : 'i';
  const given = argument.passed ? `(${argument.passed.js})` : `$${name}`;
  let value = type.kind === 'logical' ? `(${given} ? 1 : 0)` : given;
  if (type.kind === 'option' && via === 'cblas') {
    const known = CBLAS_ENUMS[name.replace(/^trans.$/, 'trans')];
    if (!known) throw new Error(`CBLAS has no option ${name}`);
    const codes = Object.entries(known);
    value = `${codes.map(([key, code]) => `$${name} === '${key}' ? ${code} : `).join('')}0`;
  } else if (type.kind === 'option') {
    [letter, value] = ['h', `${given}.charCodeAt(0)`];
  }
  const byPointer =
    isOutput(argument) ||
    argument.byPointer ||
    argument.home ||
    via === 'fortran' ||
    (via === 'cblas' && isComplex(letter));
  return { name, argument, kind: byPointer ? 'pointer' : 'value', type: letter, value };
}

/** How far OpenBLAS may read past a complex array: one more step along any vector in it. */
function overreadOf({ byColumns }: Routine, { type: { element, shape } }: ArrayArgument): Slot['overread'] {
  if (!isComplex(element)) return undefined;
  const strided = shape.kind === 'matrix' ? !byColumns : shape.kind === 'vector' && shape.step !== undefined;
  return strided ? 'stride' : 'element';
}

function slotsOf(routine: Routine, argument: Argument): Slot[] {
  if (!isArray(argument)) return [scalarSlot(routine, argument)];
  const { name, flow, type, length } = argument;
  const integer = (follower: string, value: string): Slot => ({
    name: follower,
    kind: routine.via === 'fortran' ? 'pointer' : 'value',
    type: 'i',
    value,
  });
  const kind = flow === 'work' ? 'workspace' : 'array';
  const slots: Slot[] = [{ name, argument, kind, type: type.element, overread: overreadOf(routine, argument) }];
  const stride = strideOf(argument);
  if (stride) slots.push(integer(stride, `$${stride}`));
  if (length) slots.push(integer(length.name, `$${name}`));
  return slots;
}

/** CBLAS returns a complex value through one more parameter. */
export function returnsThroughPointer({ via, returns }: Routine): boolean {
  return via === 'cblas' && returns !== undefined && isComplex(returns.type);
}

function resultLetter(routine: Routine): string {
  const { via, returns, info } = routine;
  if (returns) return returnsThroughPointer(routine) ? 'v' : returns.type === 'index' ? 'l' : returns.type;
  return via === 'lapacke' || (via === 'addon' && info) ? 'i' : 'v';
}

export function prototypeOf(routine: Routine): Prototype {
  const { name, via, info, returns } = routine;
  const groups = routine.arguments.map((argument) => (argument.home ? [] : slotsOf(routine, argument)));
  if (info && via === 'fortran')
    groups.splice(info.position, 0, [{ name: 'info', kind: 'pointer', type: 'i', value: '0' }]);
  const passed = groups.flat();

  const hasMatrix = routine.arguments.some(
    (argument) => isArray(argument) && argument.flow !== 'work' && argument.type.shape.kind !== 'vector',
  );
  if ((via === 'lapacke' || via === 'cblas') && (routine.takesLayout ?? hasMatrix)) {
    const value = via === 'cblas' ? `row ? ${ROW_MAJOR} : ${COLUMN_MAJOR}` : `${COLUMN_MAJOR}`;
    passed.unshift({ name: 'layout', kind: 'value', type: 'i', value });
  }
  if (returns && returnsThroughPointer(routine))
    passed.push({ name: 'result', kind: 'pointer', type: returns.type, value: '0' });
  // Fortran takes the length of each string after all the other arguments.
  for (const slot of via === 'fortran' ? passed.filter(({ type }) => type === 'h') : []) {
    passed.push({ name: `${slot.name}_length`, kind: 'value', type: 'l', value: '1' });
  }

  const slots = [
    ...passed,
    ...routine.arguments.filter(({ home }) => home).flatMap((argument) => slotsOf(routine, argument)),
  ];
  const indexOf = (wanted: string): number => {
    const index = slots.findIndex((slot) => slot.name === wanted);
    if (index < 0) throw new Error(`${name} has no argument ${wanted}`);
    return index;
  };
  for (const slot of slots) {
    const { length, home, alias } = slot.argument ?? {};
    if (length?.queried) slot.length = indexOf(length.name);
    if (home) slot.home = indexOf(home.workspace);
    if (alias) slot.alias = indexOf(alias);
  }

  const cblas = `cblas_${name}${returnsThroughPointer(routine) ? '_sub' : ''}`;
  return {
    symbol: { lapacke: `LAPACKE_${name}_work`, cblas, fortran: `${name}_`, addon: name }[via],
    signature: resultLetter(routine) + passed.map(({ kind, type }) => (kind === 'value' ? type : 'p')).join(''),
    slots,
  };
}
