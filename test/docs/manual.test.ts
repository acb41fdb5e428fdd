// Every ```js block of the manual is a program, and every link leads somewhere.
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { root, runScript } from '../support/child.js';

const pagesIn = (folder) =>
  readdirSync(join(root, folder))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `${folder}/${name}`);
const docs = [...pagesIn('docs'), ...pagesIn('docs/contributing')];
const read = (path) => readFileSync(join(root, path), 'utf8');
const anchorsOf = (text) =>
  [...text.matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );

describe.each(['README.md', ...docs])('%s', (page) => {
  const text = read(page);

  for (const { 1: source, index } of text.matchAll(/^```js\n(.*?)^```/gms)) {
    test(`the sample at line ${text.slice(0, index).split('\n').length} runs`, async () => {
      const cwd = mkdtempSync(join(tmpdir(), 'lapack-native-'));
      mkdirSync(join(cwd, 'node_modules'));
      symlinkSync(root, join(cwd, 'node_modules', 'lapack-native'), 'junction');
      const { status, stderr } = await runScript(source, { cwd });
      rmSync(cwd, { recursive: true });
      expect(status, stderr).toBe(0);
    });
  }

  test('has no broken link', () => {
    const prose = text.replace(/^```.*?^```/gms, '').replace(/`[^`\n]*`/g, '');
    const broken = [...prose.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].filter(([, file, anchor]) => {
      const target = file ? join(dirname(page), file) : page;
      return !existsSync(join(root, target)) || (anchor && !anchorsOf(read(target)).includes(anchor));
    });
    expect(broken.map(([link]) => link)).toEqual([]);
  });
});

test('the README leads to every page', () => {
  expect(docs.filter((page) => !read('README.md').includes(`(${page})`))).toEqual([]);
});
