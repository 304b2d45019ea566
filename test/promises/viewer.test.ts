// Never edit the fixtures: they stand for the links that users have sent, and for what their browsers hold.

import { readFileSync } from 'node:fs';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { serveViewer } from '../../src/cli/view/server.ts';
import { launchChromium } from '../browser/chromium.ts';
import { pictureOf, ViewerPage, type Visit } from '../browser/viewer-page.ts';

const FIXTURES = 'test/promises/fixtures';
const [ownScene, comparedExample] = readFileSync(`${FIXTURES}/links.txt`, 'utf8').split(/\s+/);

const [server, browser] = await Promise.all([serveViewer(`${FIXTURES}/wall.json`, 0), launchChromium()]);
afterAll(() => Promise.all([browser.close(), server.close()]));

async function open(hash: string, visit?: Visit) {
  const viewer = await ViewerPage.open(browser, server.address + hash, visit);
  onTestFinished(() => viewer.page.close());
  const { at } = pictureOf(await viewer.canvas.first().screenshot());
  expect([viewer.complaints, await viewer.page.isVisible('#error')]).toEqual([[], false]);
  return {
    color: at(0.42, 0.33),
    title: await viewer.page.title(),
    status: await viewer.page.textContent('#status'),
  };
}

test('a version 1 link opens the scene that it holds', async () => {
  const shown = await open(ownScene);
  expect(shown).toMatchObject({
    color: [0, 0, 255],
    title: 'mine.json · twinray',
    status: expect.stringMatching(/^CPU/),
  });
});

test('a version 1 link opens an edited example, with its compared pair', async () => {
  const shown = await open(comparedExample);
  expect(shown).toMatchObject({ color: [255, 255, 0], title: 'Cornell box · twinray' });
  expect(shown.status).toMatch(/^Flat against Phong/);
});

test('edits and a view that version 1 saved come back', async () => {
  const saved = readFileSync(`${FIXTURES}/storage.json`, 'utf8');
  const first = `for (const [store, items] of Object.entries(${saved})) Object.assign(window[store], items);`;
  expect(await open('', { first })).toMatchObject({ color: [0, 255, 0], status: expect.stringMatching(/^CPU/) });
});
