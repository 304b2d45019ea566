import { readFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { serveViewer } from '../../../src/cli/view/server.ts';
import { decodeImage } from '../../../src/formats/decode.ts';
import { launchChromium } from '../chromium.ts';
import { ViewerPage } from '../viewer-page.ts';

let [browser, server, viewer, dialog] = [];

beforeAll(async () => {
  const file = fileURLToPath(new URL('../fixtures/veil.json', import.meta.url));
  [browser, server] = await Promise.all([launchChromium(), serveViewer(file)]);
  viewer = await ViewerPage.open(browser, server.address, { viewport: { width: 680, height: 460 } });
  dialog = viewer.page.getByRole('dialog', { name: 'Save picture' });
});
afterAll(() => Promise.all([browser?.close(), server?.close()]));
afterEach(() => expect(viewer.complaints.splice(0)).toEqual([]));

const field = (label) => dialog.getByLabel(label);

async function save() {
  const [download] = await Promise.all([viewer.page.waitForEvent('download'), viewer.press('Save')]);
  const name = download.suggestedFilename();
  const { width, height, rgba } = await decodeImage(await readFile(await download.path()), name);
  const at = (x, y) => [...rgba.subarray(4 * (y * width + x), 4 * (y * width + x + 1))];
  return { name, width, height, rgba, at };
}

test('half-transparent white, saved while idle at width 333, is neither blank nor dark-edged', async () => {
  await viewer.choose('Export', 'Picture…');
  await field('Width').fill('333');
  await field('Transparent background').check();
  const { name, width, height, rgba, at } = await save();
  expect([name, width, height]).toEqual(['veil.png', 333, 222]);
  expect(at(166, 111)).toEqual([255, 255, 255, 128]);
  expect(at(332, 221)).toEqual([0, 0, 0, 0]);
  const covered = rgba.filter((_, i) => rgba[i | 3] > 0);
  expect(new Set(covered.filter((_, i) => i % 4 < 3))).toEqual(new Set([255]));
  // One to four samples of an edge's pixel lie on the triangle.
  expect(new Set(covered.filter((_, i) => i % 4 === 3))).toEqual(new Set([32, 64, 96, 128]));
});

test('a picture may be 16384 x 8', async () => {
  await viewer.choose('Export', 'Picture…');
  await field('Keep shape').uncheck();
  await field('Width').fill('16384');
  await field('Height').fill('8');
  await field('Transparent background').uncheck();
  const { width, height, at } = await save();
  expect([width, height, at(8192, 4), at(16383, 7)]).toEqual([16384, 8, [188, 188, 255, 255], [0, 0, 255, 255]]);
});

test('a size that cannot be saved says why', async () => {
  await viewer.choose('Export', 'Picture…');
  await field('Width').fill('16385');
  expect(await dialog.getByRole('status').textContent()).toMatch(/from 1 to 16384/);
  await field('Size').selectOption('16384 × 10923');
  await field('Format').selectOption('JPEG');
  expect(await dialog.getByRole('status').textContent()).toMatch(/16384 x 10923.*use \.png/);
  expect(await dialog.getByRole('button', { name: 'Save' }).isDisabled()).toBe(true);
  expect(await field('Transparent background').isDisabled()).toBe(true);
  await viewer.press('Cancel');
});

test('a cancelled picture is not saved, and the next one is', async () => {
  const names = [];
  viewer.page.on('download', (download) => names.push(download.suggestedFilename()));
  await viewer.choose('Export', 'Picture…');
  await field('Format').selectOption('PNG');
  await viewer.press('Save');
  await dialog.getByText(/s left/).waitFor();
  await viewer.press('Cancel');
  await viewer.choose('Export', 'Picture…');
  await field('Size').selectOption('90 × 60');
  await field('Format').selectOption('WebP');
  expect((await save()).at(45, 30)).toEqual([188, 188, 255, 255]);
  expect(names).toEqual(['veil.webp']);
});

test("the Compare view's heat map is saved at the scene's size", async () => {
  await viewer.press('Compare');
  await viewer.settle();
  const saving = [viewer.page.waitForEvent('download'), viewer.choose('Export', 'Heat map (PNG)')];
  const [download] = await Promise.all(saving);
  expect(await decodeImage(await readFile(await download.path()), 'map.png')).toMatchObject({ width: 90, height: 60 });
});
