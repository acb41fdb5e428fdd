// Writes all that comes from the declarations.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageFile } from '../../lib/backend/package-root.js';
import { emitChecks } from './emit-checks.js';
import { emitReference } from './emit-reference.js';
import { emitFamilies, emitModule } from './emit-types.js';
import { at } from './lines.js';
import type { Family, Topic } from './model.js';
import { readTopics } from './parse.js';
import { prototypeOf } from './prototype.js';

/** Makes these the folder's files. Those that are unchanged keep their dates, so that nothing is rebuilt for them. */
function writeFolder(folder: string, files: Iterable<[string, string]>): void {
  const path = packageFile(folder);
  const wanted = new Map(files);
  mkdirSync(path, { recursive: true });
  for (const name of readdirSync(path)) if (!wanted.has(name)) rmSync(join(path, name));
  for (const [name, contents] of wanted) {
    const file = join(path, name);
    if (!existsSync(file) || readFileSync(file, 'utf8') !== contents) writeFileSync(file, contents);
  }
}

function refuseTwins(families: Family[]): void {
  const seen = new Map<string, string>();
  for (const { name, members, where } of families) {
    for (const key of [`the family ${name}`, ...members.map((member) => member.name)]) {
      if (seen.has(key)) throw new Error(`${where}: ${key} is also declared at ${seen.get(key)}`);
      seen.set(key, where);
    }
  }
}

const C_TYPES: Record<string, string> = {
  v: 'void',
  p: 'void*',
  h: 'char',
  i: 'Int',
  l: 'std::size_t',
  s: 'float',
  d: 'double',
  c: 'std::complex<float>',
  z: 'std::complex<double>',
};

function emitPrototypes(families: Family[]): string {
  const routines = families.flatMap(({ members }) => members).filter(({ via }) => via !== 'addon');
  const signatures = [...new Set(routines.map((routine) => prototypeOf(routine).signature))].sort();
  return signatures
    .map((signature) => `prototype<${[...signature].map((letter) => C_TYPES[letter]).join(', ')}>(),\n`)
    .join('');
}

function generate(): void {
  const topics = readTopics(packageFile('lib', 'routines'));
  const families = topics.flatMap((topic) => topic.families);
  refuseTwins(families);
  const routinesOf = (module: Topic['module']) =>
    topics
      .filter((topic) => topic.module === module)
      .flatMap((topic) => topic.families.flatMap(({ members }) => members));

  writeFolder(
    'dist/routines',
    families.map((family) => [`${family.name}.cjs`, at(family.where, () => emitChecks(family))]),
  );
  writeFolder('lib/routines/generated', [
    ['lapack.ts', emitModule(routinesOf('lapack'))],
    ['blas.ts', emitModule(routinesOf('blas'))],
    ['families.ts', emitFamilies(families)],
  ]);
  writeFolder('addon/generated', [['prototypes.inc', emitPrototypes(families)]]);
  writeFolder('docs/reference', emitReference(topics.filter(({ module }) => module !== 'internal')));
}

try {
  generate();
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 1;
}
