import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { root } from '../support/child.js';

export const read = (path: string, folder = root): string => readFileSync(join(folder, path), 'utf8');

const { files } = JSON.parse(read('package.json'));

const pagesIn = (folder: string): string[] =>
  readdirSync(join(root, folder))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `${folder}/${name}`);

/** The written pages of the manual. */
export const pages = ['README.md', ...pagesIn('docs'), ...pagesIn('docs/contributing')];

const anchorsOf = (text: string): string[] =>
  [...text.matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );

/** The links of a page, in the checkout or in an installed package, that lead to no shipped file or heading. */
export function brokenLinks(page: string, folder = root): string[] {
  const prose = read(page, folder)
    .replace(/^```.*?^```/gms, '')
    .replace(/`[^`\n]*`/g, '');
  const broken = [...prose.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].filter(([, file, anchor]) => {
    const target = file ? join(dirname(page), file) : page;
    const isShipped = ['README.md', 'LICENSE', ...files].some((path) => `${target}/`.startsWith(`${path}/`));
    if (!isShipped || !existsSync(join(folder, target))) return true;
    return anchor && !anchorsOf(read(target, folder)).includes(anchor);
  });
  return broken.map(([link]) => `${page}: ${link}`);
}
