import { readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect, test } from 'vitest';
import { filesUnder, root } from '../scripts/setup/files.js';

const LAYERS = ['call', 'routines', 'matrix', 'linalg', 'index.js', 'io', 'lp', 'cli'];
const layerOf = (path) => LAYERS.indexOf(path.split('/')[1].replace(/\.ts$/, '.js'));
const read = (file) => readFileSync(join(root, file), 'utf8');

function importsOf(file) {
  const relative = [...read(file).matchAll(/(?:from |import\()'(\.[^']*)'/g)];
  return relative.map(([, path]) => ({ file, target: posix.join(posix.dirname(file), path) }));
}

test('imports point down the layers', () => {
  const imports = filesUnder('lib', /\.ts$/).flatMap(importsOf);
  expect(imports.length).toBeGreaterThan(100);
  expect(imports.filter(({ file, target }) => layerOf(target) < 0 || layerOf(target) > layerOf(file))).toEqual([]);
});

test('only the bridge includes Node-API', () => {
  const users = filesUnder('addon', /\.(cc|h)$/).filter((file) =>
    /#include (<napi|<node_api|"bridge\/)/.test(read(file)),
  );
  expect(new Set(users.map((file) => posix.dirname(file)))).toEqual(new Set(['addon/bridge']));
});
