// The reference: a page for each topic, and an index by task.
import { argumentFields, type Field, resultFields, summary } from './fields.js';
import { type Family, isComplex, isSingle, type Routine, type Topic } from './model.js';

// The folders of lib/routines, in the order of the LAPACK Users' Guide, each with the files that its part starts with.
const TASKS: Record<string, [task: string, ...first: string[]]> = {
  linear: ['Solve A·X = B, invert a matrix, or estimate its condition', 'general', 'positive-definite', 'indefinite'],
  precise: ['Solve A·X = B to the last digit, with bounds on the error', 'general', 'positive-definite', 'indefinite'],
  orthogonal: ['Fit by least squares, or factor into Q·R', 'least-squares', 'qr', 'lq-ql-rq', 'blocked', 'tall-skinny'],
  symmetric: ['Find the eigenvalues of a symmetric or Hermitian matrix', 'dense', 'packed', 'band', 'tridiagonal'],
  nonsymmetric: ['Find the eigenvalues or Schur form of any matrix or pencil', 'drivers', 'hessenberg', 'schur'],
  singular: ['Find singular values', 'dense', 'accurate', 'reduction', 'bidiagonal', 'generalized'],
  blas: ['Multiply and combine vectors and matrices'],
  auxiliary: ['Take norms, scale, convert storage, or make test matrices', 'norms', 'elementary', 'storage'],
};

const pageOf = ({ path }: Topic): string => `${path.replaceAll('/', '-')}.md`;
const cell = (text: string): string => text.replaceAll('|', '\\|');
const listOf = (members: Routine[]): string => members.map(({ name }) => `\`${name}\``).join(', ');
const keyOf = ({ name, synonym, optional }: Field): string =>
  [name, synonym ?? []]
    .flat()
    .map((key) => `\`${key}${optional ? '?' : ''}\``)
    .join(' or ');

function describeMember(routine: Routine): string {
  const given = argumentFields(routine).filter(({ name }) => name !== 'layout');
  const results = resultFields(routine);
  const row = (label: string, { type, text }: Field): string =>
    `| ${label} | \`${cell(type.replace(/ \| '[a-z]'/g, ''))}\` | ${cell(text)} |`;
  return [
    summary(routine),
    '',
    '| Key | Type | Meaning |',
    '| --- | --- | --- |',
    ...given.map((field) => row(keyOf(field), field)),
    ...results
      .filter(({ name }) => !given.some((field) => field.name === name || field.synonym === name))
      .map((field) => row(`→ \`${field.name}\``, field)),
    ...(routine.returns ? [] : ['', `Returns \`{ ${results.map(({ name }) => name).join(', ')} }\`.`]),
  ].join('\n');
}

/** Members that differ only in single or double precision share a table. */
function describeFamily({ name, members }: Family): string {
  const groups = new Map<string, Routine[]>();
  for (const member of members) {
    const key = `${isComplex(member.precision)}${describeMember(member).replaceAll('Float32', 'Float64')}`;
    groups.set(key, [...(groups.get(key) ?? []), member]);
  }
  const sections = [...groups.values()].map((group) => {
    const shown = group.find(({ precision }) => !isSingle(precision)) ?? group[0];
    return `### ${listOf(group)}\n\n${describeMember(shown)}`;
  });
  return `## ${name}\n\n${sections.join('\n\n')}`;
}

const LEGEND =
  'A key with `?` may be left out, and `→` marks a result that is not passed in. Single-precision routines (s, c) ' +
  'take `Float32Array` where the tables say `Float64Array`. ' +
  "`job in 'AS'` means that `job` is 'A' or 'S'. [Routines](../routines.md) gives the conventions.";

const PRECISIONS =
  'The first letter of a name gives its numbers: `s` and `d` are real in single and double precision, and `c` and `z` ' +
  'are complex. On most pages the drivers come first, which solve a whole problem in one call.';

/** The first sentence about a family, worded so that it holds for its complex members too. */
function purposeOf({ members }: Family): string {
  const [first, ...others] = members.map(({ text }) => text.replace(/(?<=\.) [A-Z].*$/, ''));
  const widen = (text: string, [word, twin]: string[]): string =>
    !text.includes(twin) && others.some((other) => other.includes(twin))
      ? text.replace(word, `${word} or ${twin}`)
      : text;
  return [
    ['symmetric', 'Hermitian'],
    ['orthogonal', 'unitary'],
  ].reduce(widen, first);
}

function topicsOf(folder: string, topics: Topic[]): Topic[] {
  const [, ...first] = TASKS[folder];
  const rank = ({ path }: Topic): number => [...first, ''].findIndex((name) => path.startsWith(`${folder}/${name}`));
  return topics.filter((topic) => rank(topic) >= 0).sort((a, b) => rank(a) - rank(b) || (a.path < b.path ? -1 : 1));
}

function indexOf(topics: Topic[]): string {
  const tasks = Object.entries(TASKS).map(([folder, [task]]) => ({ task, pages: topicsOf(folder, topics) }));
  const contents = tasks.map(
    ({ task, pages }) => `- **${task}**\n${pages.map((topic) => `  - [${topic.title}](${pageOf(topic)})`).join('\n')}`,
  );
  const parts = tasks.map(({ task, pages }) => {
    const sections = pages.map((topic) => {
      const rows = topic.families.map(
        (family) => `| ${cell(purposeOf(family))} | [${listOf(family.members)}](${pageOf(topic)}#${family.name}) |`,
      );
      return [`### ${topic.title}\n`, '| Task | Routines |', '| --- | --- |', ...rows].join('\n');
    });
    return `## ${task}\n\n${sections.join('\n\n')}`;
  });
  return `# Routines by task\n\n${PRECISIONS}\n\n${contents.join('\n')}\n\n${parts.join('\n\n')}\n`;
}

/** The pages by file name. */
export function emitReference(topics: Topic[]): Map<string, string> {
  const stray = topics.find(({ path }) => !(path.split('/')[0] in TASKS));
  if (stray)
    throw new Error(`lib/routines/${stray.path}.decl is in none of the folders ${Object.keys(TASKS).join(', ')}`);
  const pages = topics.map((topic): [string, string] => {
    const parts = [
      `# ${topic.title}`,
      topic.text,
      `From \`lapack-native/${topic.module}\`. ${LEGEND}`,
      ...topic.families.map(describeFamily),
    ];
    return [pageOf(topic), `${parts.filter(Boolean).join('\n\n')}\n`];
  });
  return new Map([...pages, ['README.md', indexOf(topics)]]);
}
