// The reference: a page for each topic, and an index by task.
import { argumentFields, type Field, resultFields, summary } from './fields.js';
import { type Family, isComplex, isSingle, type Routine, type Topic } from './model.js';

// The folders of lib/routines, in the order of the LAPACK Users' Guide.
const TASKS: Record<string, string> = {
  linear: 'Solve A·X = B, invert a matrix, or estimate its condition',
  precise: 'Solve A·X = B to the last digit, with bounds on the error',
  orthogonal: 'Fit by least squares, or factor into Q·R',
  symmetric: 'Find the eigenvalues of a symmetric or Hermitian matrix',
  nonsymmetric: 'Find the eigenvalues or Schur form of any matrix or pencil',
  singular: 'Find singular values',
  blas: 'Multiply and combine vectors and matrices',
  auxiliary: 'Take norms, scale, convert storage, or make test matrices',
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
  'take `Float32Array` where the tables say `Float64Array`. [Routines](../routines.md) gives the conventions.';

function indexOf(topics: Topic[]): string {
  const tasks = Object.entries(TASKS).map(([folder, task]) => {
    const sections = topics
      .filter(({ path }) => path.startsWith(`${folder}/`))
      .map((topic) => {
        const rows = topic.families.map(({ name, members }) => {
          const purpose = members[0].text.replace(/(?<=\.) [A-Z].*$/, '');
          return `| ${cell(purpose)} | [${listOf(members)}](${pageOf(topic)}#${name}) |`;
        });
        return [`### ${topic.title}\n`, '| Task | Routines |', '| --- | --- |', ...rows].join('\n');
      });
    return `## ${task}\n\n${sections.join('\n\n')}`;
  });
  return `# Routines by task\n\n${tasks.join('\n\n')}\n`;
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
