// Every fenced block of the README and the manual is run here, or is listed in elsewhere.ts.

import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { ELSEWHERE } from './elsewhere.ts';
import { enterFolder } from './folder.ts';
import { PAGES, read, tokensOf } from './pages.ts';
import { runLine, runRefusal } from './shell.ts';
import { createRenderer, load, shareOneTwin } from './tiny.ts';

const LIBRARY = fileURLToPath(new URL('./tiny.ts', import.meta.url));

shareOneTwin();

/** A lone object is put in a scene, and a scene that only defines materials gets a ball of each. */
async function runScene(text: string): Promise<void> {
  enterFolder();
  writeFileSync('scene.json', /^\{\s*"shape"/.test(text) ? `{ "objects": [${text}] }` : text);
  const scene = await load('scene.json');
  expect(scene.assets?.warnings ?? []).toEqual([]);
  const balls = Object.keys(scene.materials ?? {}).map((material, i) => ({
    shape: 'sphere' as const,
    material,
    translate: [2 * i, 0, 0] as const,
  }));
  const renderer = await createRenderer();
  const { linear } = await renderer.render({ objects: balls, ...scene, background: 'transparent' });
  expect(linear.every(Number.isFinite)).toBe(true);
  expect(linear.some((value) => value > 0)).toBe(true);
}

async function runScript(text: string): Promise<void> {
  const script = enterFolder()('example.ts');
  writeFileSync(script, text.replaceAll("from 'twinray'", `from ${JSON.stringify(LIBRARY)}`));
  await expect(import(script)).resolves.toBeDefined();
}

const RUNNERS = { sh: runLine, console: runRefusal, json: runScene, jsonc: runScene, ts: runScript };

const isDiagram = (page: string, lang: string) => page === 'docs/architecture.md' && lang === 'text';

/** Each line of a shell block is an example of its own. */
const examples = PAGES.flatMap((page) =>
  tokensOf(page, 'code')
    .filter(({ lang }) => !isDiagram(page, lang))
    .flatMap(({ lang, text: block }) => {
      const lines = block.split('\n').map((line) => line.replace(/(^|\s+)# .*/, ''));
      return (lang === 'sh' ? lines.filter(Boolean) : [block]).map((text) => ({ page, lang, text }));
    }),
);

const here = examples.filter(({ text }) => !ELSEWHERE.some(([example]) => example.test(text)));

describe.each([...new Set(here.map(({ page }) => page))])('%s', (name) => {
  for (const { lang, text } of here.filter(({ page }) => page === name)) {
    test(text.replace(/\s+/g, ' ').slice(0, 110), async () => {
      expect(Object.keys(RUNNERS), 'the language of the block').toContain(lang);
      await RUNNERS[lang](text);
    });
  }
});

test.each(ELSEWHERE)('%s is still an example, and %s runs it', (example, file, words) => {
  expect(examples.some(({ text }) => example.test(text))).toBe(true);
  expect(read(file)).toContain(words);
});

test('a command that is unknown or out of date fails', async () => {
  await expect(runLine('make picture')).rejects.toThrow('no test runs this line');
  await expect(runLine('twinray render model.glb -o out.png --size huge')).rejects.toThrow('--size');
});
