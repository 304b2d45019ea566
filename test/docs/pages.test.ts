import { existsSync } from 'node:fs';
import { posix } from 'node:path';
import Slugger from 'github-slugger';
import { expect, test } from 'vitest';
import { withReference } from '../../docs/tools/reference.ts';
import { filesIn, PAGES, read, tokensOf } from './pages.ts';

const links = PAGES.flatMap((page) =>
  tokensOf(page, 'link', 'image')
    .filter(({ href }) => !href.startsWith('https://'))
    .map(({ href }) => {
      const [path, anchor] = href.split('#');
      return { page, href, anchor, target: path ? posix.join(posix.dirname(page), path) : page };
    }),
);

function anchorsOf(page: string) {
  const slugger = new Slugger();
  return tokensOf(page, 'heading').map(({ text }) => slugger.slug(text));
}

test('the scene reference matches the schema (npm run docs rewrites it)', () => {
  const page = read('docs/scene-file.md');
  expect(page).toBe(withReference(page));
});

test('every link and picture leads to a file, and to a heading that it has', () => {
  const broken = links.filter(
    ({ target, anchor }) => !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor)),
  );
  expect(broken.map(({ page, href }) => `${page}: ${href}`)).toEqual([]);
});

test('every page and picture can be reached from the README', () => {
  const reached = new Set(['README.md']);
  for (const from of reached) for (const { page, target } of links) if (page === from) reached.add(target);
  expect([...PAGES, ...filesIn('docs/pictures')].filter((path) => !reached.has(path))).toEqual([]);
});

test('every file of the repository that a page names is there', () => {
  const named = PAGES.flatMap((page) => tokensOf(page, 'codespan').map(({ text }) => text));
  const paths = named.filter((text) => /^(src|shaders|scenes|test|bench|docs|tools|\.ci)\/[\w./-]*$/.test(text));
  expect(paths.filter((path) => !existsSync(path))).toEqual([]);
});

test('every page that the sources name is there', () => {
  const sources = ['src', 'shaders', 'bench', 'scenes']
    .flatMap(filesIn)
    .filter((path) => /\.(ts|wgsl|json)$/.test(path));
  const named = sources.flatMap((path) => read(path).match(/docs\/[\w/-]+\.md/g) ?? []);
  expect(named.filter((page) => !PAGES.includes(page))).toEqual([]);
});
