// An argument's line: its name, flow, type and clauses.
import type { Argument, Flow } from './model.js';
import { type Context, parseApplication, parseType } from './parse-type.js';
import { validateArgument } from './validate.js';

type Clause = [RegExp, (found: string[], argument: Argument, context: Context) => Partial<Argument>];

const CLAUSES: Clause[] = [
  [/^when (.+)$/, ([test], _, { expression }) => ({ when: expression(test) })],
  [/^read when (.+)$/, ([test], _, { expression }) => ({ readWhen: expression(test) })],
  [/^written when (.+)$/, ([test], _, { expression }) => ({ writtenWhen: expression(test) })],
  [/^default (.+)$/, ([value], _, { expression }) => ({ fallback: expression(value) })],
  [/^also (\w+)$/, ([synonym]) => ({ synonym })],
  [/^buffered$/, () => ({ buffered: true })],
  [/^in panels$/, () => ({ panels: true })],
  [/^optional$/, () => ({ optional: true })],
  [/^cleared$/, () => ({ cleared: true })],
  [/^whole$/, () => ({ whole: true })],
  [/^columns of (\w+)$/, ([columnsOf], _, { expression }) => ({ columnsOf, fallback: expression('1') })],
  [/^ld default (.+)$/, ([usual], _, { expression }) => ({ usualLd: expression(usual) })],
  [/^no ld$/, () => ({ ld: undefined })],
  [
    /^ld(?: (\w+))?(?: >= (.+))?$/,
    ([name, least], { ld }, { expression }) => ({ ld: name ?? ld, leastLd: least ? expression(least) : undefined }),
  ],
  [/^(query|length) (\w+)$/, ([how, name]) => ({ length: { name, queried: how === 'query' } })],
  [
    /^at (\w+)\[(.+)\]$/,
    ([workspace, offset], _, { expression }) => ({ home: { workspace, offset: expression(offset) } }),
  ],
  [
    /^holds (.+?)(?: when (.+))?$/,
    ([rule, test], { rules }, { expression }) => {
      const [name, operands] = parseApplication(rule);
      return {
        rules: [...rules, { name, operands: operands.map(expression), when: test ? expression(test) : undefined }],
      };
    },
  ],
  [/^(finite|any value)$/, ([word]) => ({ finite: word === 'finite' })],
  [/^finite first (.+)$/, ([count], _, { expression }) => ({ finite: true, finiteCount: expression(count) })],
  [/^passed as (.+)$/, ([value], _, { expression }) => ({ passed: expression(value) })],
  [/^passed from (.+)$/, ([offset], _, { expression }) => ({ shift: expression(offset) })],
  [/^may alias (\w+)$/, ([alias]) => ({ alias })],
  [/^slack (.+)$/, ([slack], _, { expression }) => ({ slack: expression(slack) })],
  [/^by pointer$/, () => ({ byPointer: true })],
];

export function parseArgument(code: string, text: string, context: Context): Argument {
  const [first, ...clauses] = code
    .replace(/\s+/g, ' ')
    .split(';')
    .map((part) => part.trim());
  const [, name, flow, written, value] =
    /^(\w+) (in|out|inout|restored|work|fixed) (.+?)(?: = (.+))?$/.exec(first) ?? [];
  if (name === undefined) throw new Error(`"${first}" is neither "name flow type" nor a defined argument`);
  const type = parseType(written, context);
  const argument: Argument = { name, flow: flow as Flow, type, text, written, rules: [] };
  if (value !== undefined) argument.fallback = context.expression(value);
  if (type.kind === 'array' && type.shape.kind === 'matrix' && !/\brfp\(/.test(written)) argument.ld = `ld${name}`;

  for (const clause of clauses.filter(Boolean)) {
    const known = CLAUSES.find(([pattern]) => pattern.test(clause));
    if (!known) throw new Error(`cannot read the clause "${clause}"`);
    Object.assign(argument, known[1]((known[0].exec(clause) as string[]).slice(1), argument, context));
  }
  validateArgument(argument);
  return argument;
}
