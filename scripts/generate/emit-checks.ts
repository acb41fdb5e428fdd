// A family's module: for each member, straight-line checks and the native call. It gets its tools from
// lib/call/toolkit.ts, and has the shape of `Member` in lib/call/routine.ts.
import { SLOT } from '../../lib/backend/frame.js';
import * as toolkit from '../../lib/call/toolkit.js';
import { checkArray, checkWorkspace } from './check-array.js';
import { checkScalar } from './check-scalar.js';
import { DTYPES, type Family, isArray, isComplex, isOutput, keysOf, type Routine } from './model.js';
import { type Check, namesIn, ordered } from './plan.js';
import { prototypeOf, returnsThroughPointer, type Slot } from './prototype.js';

const quote = (value: unknown): string => JSON.stringify(value);

function checksOf(routine: Routine, slots: Slot[]): Check[] {
  const checks = routine.arguments.flatMap((argument) => {
    if (!isArray(argument)) return checkScalar(routine, argument);
    const slot = slots.findIndex((candidate) => candidate.argument === argument) * SLOT.size;
    return argument.flow === 'work' ? checkWorkspace(argument, slot) : checkArray(routine, argument, slot);
  });
  for (const [name, { js, names }] of routine.lets)
    checks.push({ defines: name, uses: names, code: [`const $${name} = ${js};`] });
  for (const { condition, blame, text, tooLarge } of routine.requirements) {
    if (!keysOf(routine).includes(blame)) throw new Error(`${blame} is blamed, but is not an argument`);
    const problem = `${quote(text.replace(/\.$/, ''))}${tooLarge ? ", 'ERR_TOO_LARGE'" : ''}`;
    const code = [`if (!${condition.js}) throw argumentError(at_${blame}, ${problem});`];
    checks.push({ stage: 'condition', uses: condition.names, code });
  }
  const inFrame = routine.arguments.flatMap(({ home, passed }) => namesIn(home?.offset, passed));
  return [...checks, { stage: 'workspace', uses: [...inFrame, ...namesIn(routine.skip)], code: [] }];
}

function fillFrame(slots: Slot[]): string[] {
  return slots.flatMap(({ kind, type, value, argument }, index) => {
    const at = index * SLOT.size;
    const home = argument?.home ? [`frame[${at + SLOT.extra}] = ${argument.home.offset.js};`] : [];
    if (value === undefined) return home;
    const twoParts = isComplex(type) && kind !== 'function' && argument;
    return [
      ...home,
      twoParts ? `frame[${at}] = ${value}.re; frame[${at + 1}] = ${value}.im;` : `frame[${at}] = ${value};`,
    ];
  });
}

function scalarAt(index: number, type: string): string {
  const at = index * SLOT.size;
  if (isComplex(type)) return `{ re: frame[${at}], im: frame[${at + 1}] }`;
  return type === 'h' ? `String.fromCharCode(frame[${at}])` : type === 'i' ? `frame[${at}] | 0` : `frame[${at}]`;
}

/** Fortran takes `info` as an argument. C returns it, into the slot after the last. */
function infoSlot({ via, info }: Routine, slots: Slot[]): number {
  return via === 'fortran' && info ? slots.findIndex((slot) => slot.name === 'info') : slots.length;
}

/** The body of the function that makes the result. */
function finish(routine: Routine, slots: Slot[]): string {
  const { name, returns, info } = routine;
  // CBLAS counts from 0, and gives 0 for an empty vector too.
  if (returns?.type === 'index') return `return $n > 0 && $incx > 0 ? (${scalarAt(slots.length, 'i')}) + 1 : 0;`;
  if (returns) return `return ${scalarAt(slots.length - (returnsThroughPointer(routine) ? 1 : 0), returns.type)};`;

  const outputs = routine.arguments.filter(isOutput);
  const values = outputs.map((argument) => {
    const { name: key, type } = argument;
    const index = slots.findIndex((slot) => slot.argument === argument);
    if (isArray(argument)) return `const result_${key} = array_${key} ?? collect(at_${key});`;
    return `const result_${key} = ${type.kind === 'logical' ? `frame[${index * SLOT.size}] !== 0` : scalarAt(index, slots[index].type)};`;
  });
  const fields = outputs.flatMap(({ name: key, synonym }) =>
    [key, synonym ?? []].flat().map((as) => `${as}: result_${key}`),
  );
  const status = `const info = ${scalarAt(infoSlot(routine, slots), 'i')}; if (info < 0) throw refusal(${quote(name)}, ${quote(name)}, -info);`;
  return [
    ...(info ? [status] : []),
    ...values,
    `return { ${[...fields, ...(info ? ['info'] : [])].join(', ')} };`,
  ].join(' ');
}

/** The addon calls this with alpha and beta, and the user's function gets what LAPACK's would. */
function selectorOf({ arguments: all }: Routine): string[] {
  return all.flatMap(({ name, type }) => {
    if (type.kind !== 'selector') return [];
    const values = isComplex(type.precision) ? ['{ re, im }', '{ re: betaRe, im: betaIm }'] : ['re', 'im', 'betaRe'];
    return `(re, im, betaRe, betaIm) => Boolean(given_${name}(${values.slice(0, type.parameters.length).join(', ')}))`;
  });
}

/** Takes the arguments out of `args`. One that came under its synonym has that name in errors. */
function unpack(routine: Routine): string[] {
  const name = quote(routine.name);
  const twins = routine.arguments.filter(({ synonym }) => synonym);
  const keys = [...keysOf(routine), ...twins.map(({ synonym }) => synonym)];
  const local = (key?: string) => `${twins.some((twin) => twin.name === key) ? 'usual' : 'given'}_${key}`;
  return [
    `if (typeof args !== 'object' || args === null) throw notAnObject(${name}, args, keys);`,
    `for (const key in args) if (${keys.map((key) => `key !== '${key}'`).join(' && ')}) throw unknownKey(${name}, key, keys);`,
    `const { ${keys.map((key) => `${key}: ${local(key)}`).join(', ')} } = args;`,
    ...twins.flatMap(({ name: key, synonym }) => [
      `if (given_${synonym} !== undefined && usual_${key} !== undefined) throw givenTwice(at_${synonym}, '${key}');`,
      `const given_${key} = given_${synonym} === undefined ? usual_${key} : given_${synonym};`,
      `const at_${key} = given_${synonym} === undefined ? place_${key} : at_${synonym};`,
    ]),
  ];
}

function link(routine: Routine, slots: Slot[]): string {
  const name = quote(routine.name);
  const keys = keysOf(routine);
  const places = slots.map(({ name: key, kind, type }, index) =>
    kind === 'array'
      ? `at_${key} = operand(${name}, '${key}', '${type}', ${index * SLOT.size})`
      : `at_${key} = { routine: ${name}, name: '${key}' }`,
  );
  if (slots[0]?.name !== 'layout') places.push(`at_layout = { routine: ${name}, name: 'layout' }`);
  for (const { name: key, synonym } of routine.arguments) {
    if (synonym) places.push(`place_${key} = at_${key}`, `at_${synonym} = { ...at_${key}, name: '${synonym}' }`);
  }
  const arrays = slots.filter(({ kind }) => kind === 'array').map((slot) => `array_${slot.name}`);
  const operands = [...arrays, ...(routine.returns?.type === 'index' ? ['$n', '$incx'] : [])].join(', ');
  const body = [
    ...unpack(routine),
    'const row = byRows(at_layout, given_layout);',
    ...ordered(checksOf(routine, slots)),
    ...fillFrame(slots),
    ...(routine.skip
      ? [`if (${routine.skip.js}) { frame[${infoSlot(routine, slots) * SLOT.size}] = 0; return finish(${operands}); }`]
      : []),
    `if (enqueue !== undefined) return enqueue(finish, ${operands});`,
    `const fault = now(${[...arrays, ...selectorOf(routine)].join(', ')});`,
    'if (fault !== undefined) throw explain(fault);',
    `return finish(${operands});`,
  ];
  const code = `const keys = ${quote(keys)};
  const ${places.join(', ')};
  const finish = (${operands}) => { ${finish(routine, slots)} };
  return function ${routine.name}(args, enqueue) {
    ${body.join('\n    ')}
  };`;

  for (const [, group, member] of code.matchAll(/\b(rules|measures)\.(\w+)\(/g)) {
    if (!(member in (group === 'rules' ? toolkit.rules : toolkit.measures)))
      throw new Error(`${member} is not among the ${group} of lib/call`);
  }
  const tools = Object.keys(toolkit).filter((tool) => new RegExp(`\\b${tool}\\b`).test(code));
  return `link({ ${tools.join(', ')} }, now, explain) {\n  ${code}\n}`;
}

function member(routine: Routine): string {
  const { name, precision, hermitian, via } = routine;
  const { symbol, signature, slots } = prototypeOf(routine);
  const parameters = slots.map(({ value: _value, argument: _argument, ...parameter }) => parameter);
  const facts = { name, dtype: DTYPES[precision], hermitian, symbol, signature, provided: via === 'addon', parameters };
  return `${quote(facts).slice(0, -1)},\n${link(routine, slots)}}`;
}

export function emitChecks({ members }: Family): string {
  return `'use strict';\nmodule.exports = [\n${members.map(member).join(',\n')}\n];\n`;
}
