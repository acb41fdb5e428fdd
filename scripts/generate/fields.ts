// What a caller sees of a routine: the fields of its argument and of its result. The types and the reference share them.
import {
  type Argument,
  isArray,
  isComplex,
  isInput,
  isKey,
  isOutput,
  isSingle,
  mustBeFinite,
  type Routine,
  strideOf,
} from './model.js';

export interface Field {
  name: string;
  synonym?: string;
  /** In TypeScript. */
  type: string;
  optional: boolean;
  text: string;
}

const scalarType = (precision: string, input: boolean): string =>
  isComplex(precision) ? (input ? 'number | Complex' : 'Complex') : 'number';

function typeOf({ type }: Argument, input: boolean): string {
  switch (type.kind) {
    case 'option': {
      const spellings = type.letters.flatMap(({ letter, code }) => [
        `'${letter}'`,
        ...(input ? [`'${letter.toLowerCase()}'`, code ?? []] : []),
      ]);
      return [...new Set(spellings.flat())].join(' | ');
    }
    case 'integer':
      return 'number';
    case 'logical':
      return 'boolean';
    case 'float':
      return scalarType(type.precision, input);
    case 'selector':
      return `Region | ((${type.parameters.map((name) => `${name}: ${scalarType(type.precision, false)}`).join(', ')}) => boolean)`;
    case 'array':
      return type.element === 'i' ? 'Int32Array' : isSingle(type.element) ? 'Float32Array' : 'Float64Array';
  }
}

function extentOf({ type, written }: Argument): string | undefined {
  if ('low' in type && (type.high || (type.low && written !== 'size'))) {
    return [type.low && `from \`${type.low.text}\``, type.high && `up to \`${type.high.text}\``]
      .filter(Boolean)
      .join(' ');
  }
  if (type.kind !== 'array') return undefined;
  const { shape } = type;
  const entries = `${isComplex(type.element) ? 'complex ' : type.logical ? 'logical ' : ''}elements`;
  if (shape.kind === 'vector') return `\`${shape.length.text}\` ${entries}`;
  if (shape.kind === 'packed') return `a packed triangle of order \`${shape.n.text}\``;
  if (/\brfp\(/.test(written)) return 'in rectangular full packed storage';
  return `\`${shape.rows.text}\` × \`${shape.cols.text}\` ${entries}${shape.bandRows ? ', in band storage' : ''}`;
}

function notesOn(routine: Routine, argument: Argument): string {
  const { flow, when, readWhen, writtenWhen, fallback } = argument;
  const notes = [
    isArray(argument) &&
      { in: 'read', out: 'written', inout: 'read and written', restored: 'changed and restored', work: '', fixed: '' }[
        flow
      ],
    extentOf(argument),
    when && `used when \`${when.text}\``,
    readWhen && `read when \`${readWhen.text}\``,
    writtenWhen && `written when \`${writtenWhen.text}\``,
    fallback && `default \`${fallback.text}\``,
    mustBeFinite(routine, argument) && 'finite',
  ].filter(Boolean);
  return notes.length > 0 ? `${argument.text} (${notes.join('; ')})` : argument.text;
}

export function argumentFields(routine: Routine): Field[] {
  const fields = routine.arguments.filter(isKey).flatMap((argument): Field[] => {
    const { name, synonym, when, readWhen, fallback, ld, usualLd } = argument;
    const optional = !isInput(argument) || Boolean(when ?? readWhen ?? fallback ?? argument.optional);
    const field = { name, synonym, type: typeOf(argument, true), optional, text: notesOn(routine, argument) };
    const stride = strideOf(argument);
    const text = ld
      ? `The leading dimension of \`${name}\`: by default ${usualLd ? `\`${usualLd.text}\`` : 'the least that is legal'}.`
      : `The increment of \`${name}\`: 1 by default.`;
    return stride ? [field, { name: stride, type: 'number', optional: true, text }] : [field];
  });
  return [...fields, { name: 'layout', type: 'Layout', optional: true, text: "`'row'` makes the matrices row-major." }];
}

export function resultFields(routine: Routine): Field[] {
  const fields = routine.arguments.filter(isOutput).flatMap((argument) => {
    const field = { name: argument.name, type: typeOf(argument, false), optional: false, text: argument.text };
    return argument.synonym ? [field, { ...field, name: argument.synonym }] : [field];
  });
  const { info } = routine;
  return info
    ? [...fields, { name: 'info', type: 'number', optional: false, text: `0 on success. ${info.text}`.trim() }]
    : fields;
}

/** The type of a function's value. */
export function valueType({ returns }: Routine): string | undefined {
  return returns && scalarType(returns.type, false);
}

/** The routine's description, with its conditions and the names that its extents use. */
export function summary(routine: Routine): string {
  const shown = argumentFields(routine)
    .map(({ text }) => text)
    .join(' ');
  const used = new Set([...shown.matchAll(/`([^`]*)`/g)].flatMap(([, code]) => code.match(/\w+/g) ?? []));
  for (const name of used) for (const inner of routine.lets.get(name)?.names ?? []) used.add(inner);
  const lets = [...routine.lets]
    .filter(([name]) => used.has(name))
    .map(([name, { text }]) => `\`${name}\` is \`${text}\``);
  return [
    routine.text,
    routine.returns?.text && `Returns: ${routine.returns.text}`,
    ...routine.requirements.map(({ blame, text }) => `\`${blame}\` ${text.replace(/\.$/, '')}.`),
    lets.length > 0 && `Here ${lets.join(', ')}.`,
  ]
    .filter(Boolean)
    .join(' ');
}
