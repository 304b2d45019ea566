import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import type { Browser, Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { run } from '../../../src/cli/program.ts';
import { serveViewer, type ViewerServer } from '../../../src/cli/view/server.ts';
import { DOUBLE } from '../../../src/viewer/navigation/gestures.ts';
import { launchChromium } from '../chromium.ts';
import { pictureOf, ViewerPage } from '../viewer-page.ts';

const [GREY, RED, GREEN, SKY, WHITE] = [
  [188, 188, 188],
  [255, 0, 0],
  [0, 255, 0],
  [0, 0, 255],
  [255, 255, 255],
];
const SLOWLY = { timeout: 60_000 };

const folder = mkdtempSync(join(tmpdir(), 'twinray-opening-'));
const walls = join(folder, 'walls.json');
const fixture = (name) => readFileSync(new URL(`../fixtures/${name}`, import.meta.url));
const flat = (color, keys = {}) =>
  JSON.stringify({ background: '#0000ff', objects: [{ shape: 'box', material: { model: 'unlit', color } }], ...keys });

/** Runs in the page: keeps its devices, and counts its submits and the buffers and textures that are alive. */
function watchDevices() {
  Object.assign(window, { devices: [], alive: new Set(), submits: 0 });
  const wrap = ({ prototype }, name, note) => {
    const original = prototype[name];
    prototype[name] = function (...given) {
      const result = original.apply(this, given);
      note(result, this);
      return result;
    };
  };
  wrap(GPUAdapter, 'requestDevice', async (device) => devices.push(await device));
  wrap(GPUQueue, 'submit', () => window.submits++);
  for (const name of ['createBuffer', 'createTexture']) wrap(GPUDevice, name, (made) => alive.add(made));
  for (const kind of [GPUBuffer, GPUTexture]) wrap(kind, 'destroy', (_, gone) => alive.delete(gone));
}

let browser: Browser;
let server: ViewerServer;
let viewer: ViewerPage;
let page: Page;
const requests = [];

const centre = async () => (await viewer.picture()).at(0.5, 0.5);
const clipboard = () => page.evaluate(() => navigator.clipboard.readText());
const pickFiles = (files) =>
  page.setInputFiles(
    '#files',
    Object.entries(files).map(([name, content]) => ({ name, mimeType: 'text/plain', buffer: Buffer.from(content) })),
  );

/** Leaves the box, so that keys go to the page again. */
async function expose(stops) {
  await viewer.box('Exposure').fill(stops);
  await viewer.box('Exposure').blur();
}

async function copied(item) {
  await page.evaluate(() => navigator.clipboard.writeText(''));
  await viewer.choose('Export', item);
  await expect.poll(clipboard, SLOWLY).not.toBe('');
  await page.click('#notice');
  return clipboard();
}

beforeAll(async () => {
  cpSync(new URL('../fixtures', import.meta.url), folder, { recursive: true });
  [browser, server] = await Promise.all([launchChromium(), serveViewer(walls, 0)]);
  const permissions = ['clipboard-read', 'clipboard-write'];
  viewer = await ViewerPage.open(browser, server.address, { deviceScaleFactor: 1.1, permissions, first: watchDevices });
  page = viewer.page;
  page.on('request', (request) => requests.push(request.url()));
});
afterAll(async () => {
  await Promise.all([browser?.close(), server?.close()]);
  rmSync(folder, { recursive: true });
});
afterEach(() => expect(viewer.complaints.splice(0)).toEqual([]));

test('the keyboard orbits, zooms, frames all and resets', async () => {
  for (let i = 0; i < 10; i++) await page.keyboard.press('ArrowRight');
  expect(await centre()).toEqual(RED);
  await page.keyboard.press('r');
  for (let i = 0; i < 8; i++) await page.keyboard.press('+');
  expect((await viewer.picture()).at(0.5, 0.05)).toEqual(GREY);
  await page.keyboard.press('f');
  expect([await centre(), (await viewer.picture()).at(0.5, 0.05)]).toEqual([GREY, SKY]);
  await page.keyboard.press('r');
});

test('a double click brings a point to the centre, and leaves the panel as it is', async () => {
  await viewer.drag(0.4, 0, 'right');
  expect(await centre()).toEqual(SKY);
  const { x, y, width, height } = await viewer.canvas.boundingBox();
  await page.mouse.dblclick(x + 0.9 * width, y + 0.5 * height);
  expect(await centre()).toEqual(GREY);
  await page.waitForTimeout(DOUBLE.ms);
  expect(await page.textContent('#tabs [aria-pressed=true]')).toBe('Render');
  await viewer.press('Reset view');
});

test('the rolling ball goes over the pole, where the turntable stops', async () => {
  const cameraAfterTumble = async () => {
    for (let i = 0; i < 20; i++) await page.keyboard.press('ArrowDown');
    const command = await copied('Copy command');
    await viewer.press('Reset view');
    return JSON.parse(/camera\.position=(\[.*?\])/.exec(command)[1]);
  };
  expect((await cameraAfterTumble())[2]).toBeGreaterThan(0);
  await viewer.choose('More', 'Rolling ball');
  expect((await cameraAfterTumble())[2]).toBeLessThan(0);
  await viewer.choose('More', 'Rolling ball');
  await viewer.press('Reset view');
});

test('an edit can be undone and redone, and survives a reload', async () => {
  await expose('1');
  await page.keyboard.press('Control+z');
  expect(await centre()).toEqual(GREY);
  await viewer.press('Redo');
  expect(await centre()).toEqual(WHITE);
  await viewer.reload();
  expect(await centre()).toEqual(WHITE);
  await viewer.press('Undo');
  expect(await centre()).toEqual(GREY);
});

test('the saved scene, the link and the command each give the picture on show', async () => {
  await expose('-1');
  await viewer.drag(0.4, 0);
  const shown = await centre();
  expect(shown).toEqual([188, 0, 0]);

  const [saved] = await Promise.all([page.waitForEvent('download'), viewer.choose('Export', 'Scene file')]);
  await saved.saveAs(join(folder, 'saved.json'));
  const command = (await copied('Copy command')).split(' ').map((word) => word.replaceAll("'", ''));
  const output = join(folder, 'out.png');
  for (const words of [command.slice(1), ['render', join(folder, 'saved.json')]]) {
    expect(await run([...words, '-o', output, '--device', 'cpu'])).toBe(0);
    expect(pictureOf(readFileSync(output)).at(0.5, 0.5)).toEqual(shown);
  }

  const link = await copied('Copy link');
  await viewer.choose('More', 'Revert to the file');
  expect(await centre()).toEqual(GREY);
  await page.goto(link);
  await expect.poll(centre, SLOWLY).toEqual(shown);
  await viewer.choose('More', 'Revert to the file');
});

test('a change on disk shows, from the same view; a broken file keeps the picture', async () => {
  await viewer.drag(0.4, 0);
  const library = fixture('side.mtl').toString();
  writeFileSync(join(folder, 'side.mtl'), library.replaceAll('1 0 0', '0 1 0'));
  await expect.poll(centre, SLOWLY).toEqual(GREEN);
  writeFileSync(walls, '{ "objects": [ }');
  await expect.poll(() => page.textContent('#error'), SLOWLY).toContain('walls.json:1:');
  await page.click('#error');
  expect(await centre()).toEqual(GREEN);
  writeFileSync(join(folder, 'side.mtl'), library);
  writeFileSync(walls, fixture('walls.json'));
  await expect.poll(centre, SLOWLY).toEqual(RED);
});

test('a lost device is replaced, with the scene as it was', async () => {
  await expose('-1');
  await viewer.settle();
  await page.evaluate(() => devices[0].destroy());
  await expect.poll(() => page.evaluate(() => devices.length), SLOWLY).toBe(2);
  await expect.poll(centre, SLOWLY).toEqual([188, 0, 0]);
  expect(await page.textContent('#status')).toMatch(/^GPU/);
});

test('files, a folder and a ZIP open, and outlast a reload', async () => {
  const files = Object.fromEntries(['walls.json', 'side.obj', 'side.mtl'].map((name) => [`in/${name}`, fixture(name)]));
  await pickFiles({ 'green.json': flat('#00ff00') });
  expect(await centre()).toEqual(GREEN);
  await pickFiles({ 'all.zip': zipSync({ 'meta.json': Buffer.from('{"author": 1}'), ...files }) });
  expect(await centre()).toEqual(GREY);
  writeFileSync(join(folder, 'first.json'), flat('#ff0000'));
  await page.setInputFiles('#folder', folder);
  await expect.poll(centre, SLOWLY).toEqual(RED);

  const dataTransfer = await page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], '<img src=x>.json'));
    return transfer;
  }, flat('#ffffff'));
  await page.dispatchEvent('body', 'drop', { dataTransfer });
  expect(await centre()).toEqual(WHITE);
  await viewer.reload();
  expect([await centre(), await page.textContent('#scenes')]).toEqual([WHITE, '<img src=x>.json']);
});

test('a bad file or link shows its message and leaves the scene', async () => {
  await pickFiles({ 'broken.obj': 'v 0 0 0\nf 1 2 3\n' });
  await viewer.settle();
  expect(await page.textContent('#error')).toContain('broken.obj:2');
  await page.goto(`${server.address}#v1=AAAA`);
  await expect.poll(() => page.textContent('#error'), SLOWLY).toContain('damaged');
  await page.click('#error');
  expect(await centre()).toEqual(WHITE);
});

test('at 110% zoom, in a stage 650.8 pixels wide, a one-pixel pattern stays sharp', async () => {
  await page.addStyleTag({ content: 'body { width: calc(650.8px + var(--panel-width)) }' });
  await page.setViewportSize({ width: 1000, height: 640 });
  await pickFiles({ 'pattern.json': flat(0.5, { background: 0.5, render: { bits: 1, dither: 'ordered' } }) });
  await viewer.settle();
  const picture = pictureOf(await page.screenshot());
  const row = Array.from({ length: 600 }, (_, x) => picture.at((x + 50.5) / picture.width, 0.5)[0]);
  await page.setViewportSize({ width: 680, height: 380 });
  expect(row.filter((level, x) => level !== (row[0] ^ (255 * (x % 2))) || level % 255 !== 0).length).toBe(0);
});

test('50 scenes in turn leak no buffers or textures, and then the page rests', async () => {
  const counts = [];
  for (let index = 0; index < 50; index++) {
    // A torus can shadow itself, so every scene needs a shadow map, each of another size than the last.
    const objects = [{ shape: 'torus', segments: 8 + index, material: { model: 'unlit', color: index / 50 } }];
    const render = { size: [40 + index, 400], samples: 1, shadowSize: 32 << (index % 2) };
    await pickFiles({ [`scene-${index}.json`]: flat(0, { objects, render }) });
    await viewer.settle();
    counts.push(
      await page.evaluate(() =>
        [...alive]
          .map(({ label }) => label)
          .sort()
          .join(),
      ),
    );
  }
  expect(await page.textContent('#scenes')).toBe('scene-49.json');
  expect(counts[1]).toContain('shadowMaps');
  expect(new Set(counts.slice(1))).toEqual(new Set([counts[1]]));
  const before = await page.evaluate(() => submits);
  await page.waitForTimeout(600);
  expect(await page.evaluate(() => submits)).toBe(before);
});

test('the gallery shows a thumbnail for each example, and no other host is asked', async () => {
  await page.click('#scenes');
  const first = page.locator('#examples img').first();
  await expect.poll(() => first.evaluate((image) => image.naturalWidth), SLOWLY).toBeGreaterThan(100);
  expect(await page.locator('#examples button:not(:has(img))').allTextContents()).toEqual(['walls.json']);
  expect(requests.filter((address) => !address.replace(/^blob:/, '').startsWith(server.address))).toEqual([]);
});
