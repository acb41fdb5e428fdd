import { readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect, test } from 'vitest';
import { filesUnder, root } from '../scripts/setup/files.js';

// The tables of docs/contributing/architecture.md, from the bottom up.
const LIB = [
  ['error.', 'arrays.'],
  ['backend/'],
  ['call/'],
  ['matrix/', 'routines/'],
  ['linalg/arithmetic/'],
  ['linalg/spectral/', 'linalg/batch/'],
  ['linalg/linear/'],
  ['linalg/functions/'],
  ['linalg/equations/'],
  ['index.'],
  ['io/'],
  ['lp/'],
  ['cli/'],
];
const ADDON = [
  ['backend/', 'memory/'],
  ['kernels/'],
  ['bridge/', 'call/', 'generated/'],
  ['functions/', 'spectral/', 'repairs/'],
  ['solvers/'],
  ['verified/', 'precise/', 'batch/', 'arithmetic/'],
];

const read = (file) => readFileSync(join(root, file), 'utf8');

function importsOf(file) {
  const relative = [...read(file).matchAll(/(?:from |import\(|import )'(\.[^']*)'/g)];
  return relative.map(([, path]) => ({ file, target: posix.join(posix.dirname(file), path) }));
}

const includesOf = (file) =>
  [...read(file).matchAll(/#include "(.*)"/g)].map(([, path]) => ({ file, target: `addon/${path}` }));

test.each([
  ['lib', LIB, /\.ts$/, importsOf],
  ['addon', ADDON, /\.(cc|h)$/, includesOf],
])('every file of %s has a layer, and uses none above it', (folder, layers, sources, usesOf) => {
  const layerOf = (path) => layers.findIndex((row) => row.some((name) => path.startsWith(`${folder}/${name}`)));
  const files = filesUnder(folder, sources);
  const uses = files.flatMap(usesOf);
  expect(uses.length).toBeGreaterThan(100);
  expect(files.filter((file) => layerOf(file) < 0)).toEqual([]);
  expect(uses.filter(({ file, target }) => layerOf(target) < 0 || layerOf(target) > layerOf(file))).toEqual([]);
});

test('only the bridge includes Node-API', () => {
  const users = filesUnder('addon', /\.(cc|h)$/).filter((file) =>
    /#include (<napi|<node_api|"bridge\/)/.test(read(file)),
  );
  expect(new Set(users.map((file) => posix.dirname(file)))).toEqual(new Set(['addon/bridge']));
});
