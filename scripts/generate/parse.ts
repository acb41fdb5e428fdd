// Reads the .decl files into the model.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { type Expression, parseExpression } from './expression.js';
import { at, type Block, type Line, readBlocks } from './lines.js';
import { type Family, isComplex, isSingle, type Precision, type Routine, type Topic } from './model.js';
import { parseArgument } from './parse-argument.js';
import { type Context, precisionOf } from './parse-type.js';
import { validateLetters, validateRoutine } from './validate.js';

/** The shared arguments by name. One name may have a line for each kind of member. */
type Definitions = Map<string, Line[]>;

const KINDS = ['real', 'complex', 'single', 'double', 'symmetric', 'hermitian'];
const ONLY = /^([a-z0-9_]+(?:,\s*[a-z0-9_]+)*):\s*(.*)$/;

/** The line without its `real:` or the like, or nothing if that rules the member out. */
function codeFor(code: string, { name, precision, hermitian }: Routine): string | undefined {
  const [, list, rest] = ONLY.exec(code) ?? [];
  if (list === undefined) return code;
  const kinds = [name, isComplex(precision) ? 'complex' : 'real', isSingle(precision) ? 'single' : 'double'];
  kinds.push(hermitian ? 'hermitian' : 'symmetric');
  return list.split(/,\s*/).some((kind) => kinds.includes(kind)) ? rest : undefined;
}

function refuseStrangers(code: string, members: string[]): void {
  const known = [...members.map((member) => member.split(':')[0]), ...KINDS];
  const stranger = ONLY.exec(code)?.[1]
    .split(/,\s*/)
    .find((name) => !known.includes(name));
  if (stranger) throw new Error(`${stranger} is neither a member nor one of ${KINDS.join(', ')}`);
}

function textFor(text: string, { precision, hermitian }: Routine): string {
  const complex = isComplex(precision);
  return text
    .replaceAll('{symmetric}', hermitian ? 'Hermitian' : 'symmetric')
    .replaceAll('{ᵀ}', hermitian ? 'ᴴ' : 'ᵀ')
    .replaceAll('{*}', complex ? 'ᴴ' : 'ᵀ')
    .replace(/\{([^{}/]*)\/([^{}]*)\}/g, (_, real, other) => (complex ? other : real));
}

type Statement = [RegExp, (found: string[], text: string, context: Context) => unknown];

const STATEMENTS: Statement[] = [
  [/^$/, (_, text, { routine }) => Object.assign(routine, { text: `${routine.text} ${text}`.trim() })],
  [/^via (lapacke|cblas|fortran|addon)$/, ([via], _, { routine }) => Object.assign(routine, { via })],
  [/^(no|with) layout$/, ([word], _, { routine }) => Object.assign(routine, { takesLayout: word === 'with' })],
  [/^skip when (.+)$/, ([test], _, { routine, expression }) => Object.assign(routine, { skip: expression(test) })],
  [/^finite$/, (_, __, { routine }) => Object.assign(routine, { finite: true })],
  [/^by columns$/, (_, __, { routine }) => Object.assign(routine, { byColumns: true })],
  [/^let (\w+)\s*=\s*(.+)$/, ([name, value], _, { routine, expression }) => routine.lets.set(name, expression(value))],
  [
    /^require (.+);\s*blame (\w+)(;\s*too large)?$/,
    ([test, blame, tooLarge], text, { routine, expression }) =>
      routine.requirements.push({ condition: expression(test), blame, text, tooLarge: Boolean(tooLarge) }),
  ],
  [
    /^returns\s+(\w+)$/,
    ([name], text, { routine }) => {
      const type = name === 'index' ? name : name === 'int' ? 'i' : precisionOf(name, routine);
      if (type === undefined) throw new Error(`a function cannot return ${name}`);
      routine.returns = { type, text };
    },
  ],
  [/^info$/, (_, text, { routine }) => Object.assign(routine, { info: { position: routine.arguments.length, text } })],
];

function readLine(line: Line, definitions: Definitions, context: Context): void {
  const { routine } = context;
  const code = codeFor(line.code, routine);
  if (code === undefined) return;
  const text = textFor(line.text ?? '', routine);
  const statement = STATEMENTS.find(([pattern]) => pattern.test(code));
  if (statement) {
    statement[1]((statement[0].exec(code) as string[]).slice(1), text, context);
    return;
  }
  const [, name, clauses = ''] = /^(\w+)\s*(;.*)?$/.exec(code) ?? [];
  const defined = definitions.get(name);
  if (!defined) routine.arguments.push(parseArgument(code, text, context));
  for (const definition of defined ?? []) {
    readLine({ ...line, code: definition.code + clauses, text: line.text ?? definition.text }, new Map(), context);
  }
}

function readFamily({ code, lines, where }: Block, module: Topic['module'], definitions: Definitions): Family {
  const [, family, list] = /^family (\w+):\s*(.+)$/.exec(code) ?? [];
  if (family === undefined) throw new Error(`expected "family name: members", but got "${code}"`);
  const listed = list.split(/\s+/);
  for (const line of lines) at(line.where, () => refuseStrangers(line.code, listed));
  const expressions: [Expression, Line][] = [];
  const members = listed.map((member) => {
    const [name, letter = name[0]] = member.split(':');
    if (!'sdcz'.includes(letter)) throw new Error(`${name} needs a precision, as in ${name}:d`);
    const precision = letter as Precision;
    const hermitian = /^[cz](la_|lan|lag)?(h[ebpf]|p[obptfs])/.test(name);
    const via = module === 'blas' ? 'cblas' : 'lapacke';
    const routine: Routine = {
      name,
      family,
      precision,
      hermitian,
      via,
      text: '',
      finite: false,
      byColumns: module !== 'lapack',
      arguments: [],
      lets: new Map(),
      requirements: [],
    };
    const constants = { complex: isComplex(precision), single: isSingle(precision), hermitian };
    for (const line of lines) {
      const expression = (text: string): Expression => {
        const parsed = parseExpression(text, constants);
        expressions.push([parsed, line]);
        return parsed;
      };
      at(line.where, () => readLine(line, definitions, { routine, expression }));
    }
    validateRoutine(routine);
    return routine;
  });
  for (const [expression, line] of expressions) at(line.where, () => validateLetters(expression, members));
  return { name: family, members, where };
}

function definitionsIn(blocks: Block[]): Definitions {
  const definitions: Definitions = new Map();
  for (const block of blocks.filter(({ code }) => code.startsWith('define '))) {
    const code = block.code.slice('define '.length).trim();
    const name = (ONLY.exec(code)?.[2] ?? code).split(/\s/)[0];
    definitions.set(name, [...(definitions.get(name) ?? []), { ...block, code }]);
  }
  return definitions;
}

/** One file's topic. `shared` holds the blocks of the common files above it, the outermost first. */
export function parseTopic(source: string, file: string, shared: Block[][] = []): Topic {
  const blocks = readBlocks(source, `lib/routines/${file}`);
  const [heading, ...rest] = blocks;
  if (!heading?.code.startsWith('topic '))
    throw new Error(`lib/routines/${file}:1: the first line must be "topic Title"`);
  const module = file.startsWith('blas/') ? 'blas' : file.startsWith('internal/') ? 'internal' : 'lapack';
  const definitions: Definitions = new Map([...shared, blocks].flatMap((scope) => [...definitionsIn(scope)]));
  return {
    title: heading.code.slice('topic '.length),
    text: heading.lines.map((line) => line.text).join(' '),
    path: file.replace(/\.decl$/, ''),
    module,
    families: rest
      .filter(({ code }) => !code.startsWith('define '))
      .map((block) => at(block.where, () => readFamily(block, module, definitions))),
  };
}

/** Every topic under `folder`, which is lib/routines. */
export function readTopics(folder: string): Topic[] {
  const read = (file: string): string => readFileSync(join(folder, file), 'utf8');
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((file) => file.replaceAll('\\', '/'));
  return files
    .filter((file) => file.endsWith('.decl') && basename(file) !== 'common.decl')
    .sort()
    .map((file) => {
      const common = ['common.decl', `${dirname(file)}/common.decl`].filter((path) => existsSync(join(folder, path)));
      return parseTopic(
        read(file),
        file,
        common.map((path) => readBlocks(read(path), `lib/routines/${path}`)),
      );
    });
}
