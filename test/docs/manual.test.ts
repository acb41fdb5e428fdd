// Every link of the manual leads somewhere, and every page can be reached.
import { expect, test } from 'vitest';
import { brokenLinks, pages, read } from './support.js';

test('no link is broken, or leads out of what the package ships', () => {
  expect(pages.flatMap((page) => brokenLinks(page))).toEqual([]);
});

test('the README leads to every page', () => {
  expect(pages.filter((page) => page !== 'README.md' && !read('README.md').includes(`(${page})`))).toEqual([]);
});
