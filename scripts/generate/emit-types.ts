// The TypeScript of `lapack-native/lapack` and `/blas`, and the types of the families for the library's own use.
import { argumentFields, type Field, resultFields, summary, valueType } from './fields.js';
import type { Family, Routine } from './model.js';

const HEADER = '// Generated from the declarations in lib/routines. Do not edit.\n';

const comment = (text: string): string => (text ? `/** ${text.replaceAll('*/', '*∕')} */` : '');

function body(fields: Field[], documented: boolean): string {
  const lines = fields.map(({ name, type, optional, text }) => {
    const field = optional ? `${name}?: ${type} | undefined;` : `${name}: ${type};`;
    return documented && text ? `  ${comment(text)}\n  ${field}` : `  ${field}`;
  });
  return `{\n${lines.join('\n')}\n}`;
}

function imports(code: string): string {
  const sources = { '../../arrays.js': ['Complex', 'FloatArray', 'Layout'], '../../call/scalars.js': ['Region'] };
  const lines = Object.entries(sources).flatMap(([source, names]) => {
    const used = names.filter((name) => new RegExp(`[:|<,] ?${name}( \\||[;,>)])`).test(code));
    return used.length > 0 ? `import type { ${used.join(', ')} } from '${source}';\n` : [];
  });
  return lines.join('');
}

/** An argument with a synonym makes a union, so that exactly one of its two keys is given. */
function emitArguments(title: string, fields: Field[]): string {
  const single = body(
    fields.filter(({ synonym }) => !synonym),
    true,
  );
  const unions = fields.flatMap(({ synonym, ...field }) => {
    const only = (name: string, other: string) =>
      body(
        [
          { ...field, name },
          { name: other, type: 'never', optional: true, text: '' },
        ],
        true,
      );
    return synonym ? `(${only(field.name, synonym)} | ${only(synonym, field.name)})` : [];
  });
  return unions.length > 0
    ? `export type ${title} = ${[single, ...unions].join(' & ')};`
    : `export interface ${title} ${single}`;
}

function emitRoutine(routine: Routine): string {
  const { name, family } = routine;
  const title = name[0].toUpperCase() + name.slice(1);
  const selector = routine.arguments.find(({ type }) => type.kind === 'selector')?.name;
  const given = `${title}Arguments`;
  const value = valueType(routine);
  const types = [
    given,
    value ?? `${title}Result`,
    selector ? `${given} & { ${selector}?: Region | undefined }` : [],
  ].flat();
  return [
    emitArguments(given, argumentFields(routine)),
    value ? [] : `export interface ${title}Result ${body(resultFields(routine), true)}`,
    comment(summary(routine)),
    `export const ${name}: Routine<${types.join(', ')}> = routine('${family}', '${name}');\n`,
  ]
    .flat()
    .join('\n');
}

export function emitModule(routines: Routine[]): string {
  const code = routines.map(emitRoutine).join('\n');
  return `${HEADER}${imports(code)}import { type Routine, routine } from '../routine.js';\n\n${code}`;
}

/** The fields of all the members. In a result, one that only some have is typed as if all had it. */
function merged(lists: Field[][], mayLack: boolean): Field[] {
  const names = new Set(lists.flat().map(({ name }) => name));
  return [...names].map((name) => {
    const versions = lists.flat().filter((field) => field.name === name);
    const types = new Set(versions.map(({ type }) => type.replace(/Float(32|64)Array/, 'FloatArray')));
    const optional = versions.some((field) => field.optional) || (mayLack && versions.length < lists.length);
    return { name, type: [...types].join(' | '), optional, text: '' };
  });
}

export function emitFamilies(families: Family[]): string {
  const entries = families.map(({ name, members }) => {
    const values = [...new Set(members.flatMap((member) => valueType(member) ?? []))].join(' | ');
    const result = values || body(merged(members.map(resultFields), false), false);
    return `${name}: { arguments: ${body(merged(members.map(argumentFields), true), false)}; result: ${result}; };`;
  });
  const code = `export interface Families {\n${entries.join('\n')}\n}\n`;
  return `${HEADER}${imports(code)}\n${code}`;
}
