import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { encode } from 'fast-png';
import type { Browser, Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { serveViewer, type ViewerServer } from '../../../src/cli/view/server.ts';
import { scratch } from '../../support/cli.ts';
import { launchChromium } from '../chromium.ts';
import { pictureOf, ViewerPage } from '../viewer-page.ts';

/** Linear 0.5 and 0.25 in sRGB. */
const GREY = [188, 188, 188];
const DARKER = [137, 137, 137];

let browser: Browser;
let server: ViewerServer;
let viewer: ViewerPage;

beforeAll(async () => {
  const walls = fileURLToPath(new URL('../fixtures/walls.json', import.meta.url));
  [browser, server] = await Promise.all([launchChromium(), serveViewer(walls)]);
});
afterAll(() => Promise.all([browser?.close(), server?.close()]));
afterEach(() => expect(viewer?.complaints.splice(0) ?? []).toEqual([]));

const shot = async (page: Page, selector = '.compare-panes') => pictureOf(await page.locator(selector).screenshot());
const bytes = async (page: Page) => (await page.locator('.compare-bytes').allTextContents()).map((text) => text.trim());

async function placeIn(page: Page, selector: string, x: number, y: number) {
  const box = await page.locator(selector).boundingBox();
  if (!box) throw new Error(`${selector} is not showing`);
  return [box.x + x * box.width, box.y + y * box.height] as const;
}

async function verdict() {
  // A change of layout asks for another picture a frame later.
  await viewer.page.waitForSelector('#stage[aria-busy="false"] .compare-picture');
  return viewer.page.textContent('.compare-figures dd');
}

async function compareWith(settings: string) {
  await viewer.page.getByLabel('What to compare').selectOption('Other settings…');
  await viewer.page.getByLabel('Side A settings').fill('');
  await viewer.page.getByLabel('Side B settings').fill(settings);
  await viewer.press('Compare these');
}

describe('with WebGPU', () => {
  beforeAll(async () => {
    viewer = await ViewerPage.open(browser, server.address, { viewport: { width: 760, height: 460 } });
    await viewer.press('Compare');
  });
  afterAll(() => viewer.page.close());

  test('the GPU passes against its twin', async () => {
    expect(await verdict()).toBe('Pass');
    const picture = await shot(viewer.page);
    expect([picture.at(0.4, 0.4), picture.at(0.6, 0.4)]).toEqual([GREY, GREY]);
  });

  test('a camera move sends the worker no objects, and outlives its device', async () => {
    const { page } = viewer;
    const worker = page.workers().find((each) => each.url().includes('comparer'));
    await worker?.evaluate(`{
      addEventListener('message', ({ data }) => { self.patch = data.argumentList?.[1]?.value ?? self.patch; });
      const { createCommandEncoder } = GPUDevice.prototype;
      GPUDevice.prototype.createCommandEncoder = function () {
        GPUDevice.prototype.createCommandEncoder = createCommandEncoder;
        self.lost = true;
        this.destroy();
        return this.createCommandEncoder();
      };
    }`);
    await page.keyboard.press('+');
    expect(await verdict()).toBe('Pass');
    expect(await worker?.evaluate('[self.lost, self.patch.properties]')).toMatchObject([
      true,
      { objects: { kind: 'same' }, assets: { kind: 'same' }, camera: { kind: 'properties' } },
    ]);
  });

  test('settings that cannot be compared are refused in the dialog', async () => {
    for (const [settings, fault] of [
      ['"exposur": 1', /Side B.*did you mean "exposure"/],
      ['exposure', /Side B: must be JSON/],
      ['"size": [8, 8]', /Side B.size: both sides/],
    ] as const) {
      await compareWith(settings);
      expect(await viewer.page.textContent('.compare-fault')).toMatch(fault);
      await viewer.press('Cancel');
    }
  });

  test('side B takes other settings, and the wipe moves without orbiting', async () => {
    const { page } = viewer;
    await compareWith('"exposure": -1');
    expect(await verdict()).toBe('Different');
    const before = await shot(page);
    expect([before.at(0.4, 0.4), before.at(0.6, 0.4)]).toEqual([GREY, DARKER]);
    await page.mouse.move(...(await placeIn(page, '.compare-panes', 0.5, 0.5)));
    await page.mouse.down();
    await page.mouse.move(...(await placeIn(page, '.compare-panes', 0.9, 0.5)), { steps: 2 });
    await page.mouse.up();
    expect(await page.getAttribute('#stage', 'aria-busy')).toBe('false');
    await viewer.press('Magnifier');
    expect((await shot(page)).at(0.6, 0.4)).toEqual(GREY);
    await viewer.press('Worst pixel');
    // Halving the light takes the sky from 255 to 188, which is more than the wall loses.
    expect(await bytes(page)).toEqual(['0 0 255', '0 0 188']);
  });

  test("the worst pixel leads to that pixel's probe", async () => {
    const { page } = viewer;
    const narrow = page.viewportSize();
    await page.setViewportSize({ ...narrow, width: 1000 });
    await viewer.press('Text');
    await verdict();
    const stage = await page.locator('#stage').boundingBox();
    await viewer.press('Worst pixel');
    const [place] = /\d+, \d+/.exec(await page.textContent('.compare-place'));
    await page.locator('#tab-probe .verdict').waitFor();
    expect(await page.textContent('#tab-probe .pixel h2')).toContain(`Pixel ${place}of`);
    expect(await page.locator('tr:has(th:text-is("displayed")) td').first().textContent()).toBe('0 0 255 255');
    expect(await page.locator('#stage').boundingBox()).toEqual(stage);
    expect(await page.isVisible('.compare-place')).toBe(true);
    await page.setViewportSize(narrow);
  });

  test('a link and a reload restore the pair', async () => {
    const { page } = viewer;
    const choice = page.getByLabel('What to compare');
    await page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
    await viewer.choose('Export', 'Copy link');
    await page.getByText('The link is copied.').click();
    const link = await page.evaluate(() => navigator.clipboard.readText());
    await choice.selectOption('Flat against Phong');
    await viewer.reload();
    expect([await verdict(), await choice.inputValue()]).toEqual(['Alike', 'Flat against Phong']);
    await viewer.press('GPU');
    await page.goto(link);
    await choice.waitFor();
    expect([await verdict(), await choice.inputValue()]).toEqual(['Different', 'GPU against CPU, exposure -1']);
  });

  test('the check can be cancelled, and run again to a report', async () => {
    const { page } = viewer;
    await viewer.press('GPU');
    const started = page.waitForEvent('worker', (worker) => worker.url().includes('check'));
    await viewer.choose('More', 'Check this GPU');
    await Promise.all([(await started).waitForEvent('close'), viewer.press('Cancel')]);

    await viewer.choose('More', 'Check this GPU');
    await page.getByRole('button', { name: 'Copy report' }).click({ timeout: 200_000 });
    await page.getByText('The report is copied.').waitFor();
    const report = await page.evaluate(() => navigator.clipboard.readText());
    expect(report).toMatch(/Adapter: +\w.*\nBrowser: +Mozilla[\s\S]*maxBufferSize \d+/);
    for (const method of ['raster', 'trace', 'path', 'radiosity']) expect(report).toMatch(RegExp(`PASS.*, ${method},`));
    expect(report).toMatch(/twinray [\d.]+ ms, render pipeline [\d.]+ ms, ratio [\d.]+/);
    expect(report).toMatch(/(\d) of \1 checks pass/);
  }, 240_000);
});

test('without WebGPU the twin draws both sides', async () => {
  viewer = await ViewerPage.open(browser, server.address, { webgpu: false, viewport: { width: 760, height: 460 } });
  await viewer.page.click('#notice');
  await viewer.press('Compare');
  expect(await verdict()).toBe('Alike');
  expect(await viewer.page.textContent('#status')).toMatch(/^Gouraud against Phong/);
  await compareWith('{ "exposure": -1 }');
  expect(await verdict()).toBe('Different');
  expect((await shot(viewer.page)).at(0.6, 0.4)).toEqual(DARKER);
  await viewer.page.close();
});

test('a report is one file, whose controls work by touch and whose names stay text', async () => {
  const [RED, BLUE] = [
    [200, 0, 0],
    [200, 0, 50],
  ];
  const at = scratch();
  const names = ['a&amp;.png', process.platform === 'win32' ? 'b.png' : '<!--<script><img src=x>.png'];
  for (const [i, color] of [RED, BLUE].entries()) {
    const data = Uint8Array.from({ length: 4 * 16 * 12 }, (_, byte) => [...color, 255][byte % 4]);
    if (i === 1) data.set([7, 255, 9, 3], 4 * (2 * 16 + 13));
    writeFileSync(at(names[i]), encode({ width: 16, height: 12, data }));
  }
  const files = names.map((name) => at(name));
  const command = ['--import', 'tsx', 'src/cli/main.ts', 'compare', ...files, '-o', at('report.html')];
  expect(spawnSync(process.execPath, command).status).toBe(1);

  const page = await browser.newPage({ viewport: { width: 390, height: 760 }, hasTouch: true });
  const heard: string[] = [];
  page.on('request', (request) => heard.push(request.url()));
  page.on('console', (message) => heard.push(message.text()));
  page.on('pageerror', (error) => heard.push(error.message));
  await page.goto(pathToFileURL(at('report.html')).href);
  const tap = (name: string) => page.getByRole('button', { name }).tap();
  async function show(mode: string) {
    await tap(mode);
    await page.getByRole('button', { name: mode, pressed: true }).waitFor();
  }
  const ends = async () => [0.25, 0.75].map(await shot(page).then((picture) => (x: number) => picture.at(x, 0.6)));

  expect(await page.locator('dd').allTextContents()).toMatchObject({ 0: 'Fail', 1: '100%', 2: '255/255' });
  expect(await page.textContent('h1')).toBe(files.join(' against '));
  expect(await page.textContent('.compare-b .compare-name')).toBe(files[1]);
  expect(await ends()).toEqual([RED, BLUE]);

  const touch = await page.context().newCDPSession(page);
  for (const [type, share] of [
    ['touchStart', 0.5],
    ['touchMove', 0.3],
    ['touchMove', 0.1],
  ] as const) {
    const [x, y] = await placeIn(page, '.compare-panes', share, 0.5);
    await touch.send('Input.dispatchTouchEvent', { type, touchPoints: [{ x, y }] });
  }
  // A finger that lifts while it moves is a fling, and Chromium spends the next tap on stopping that.
  await page.waitForTimeout(200);
  await touch.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
  expect(await ends()).toEqual([BLUE, BLUE]);

  await show('Flicker');
  for (const [time, color] of [
    [250, RED],
    [750, BLUE],
  ] as const) {
    await page.evaluate(`for (const each of document.getAnimations()) { each.pause(); each.currentTime = ${time}; }`);
    expect(await ends()).toEqual([color, color]);
  }
  await show('Heat map');
  expect((await shot(page)).at(13.5 / 16, 2.5 / 12)).toEqual([255, 255, 255]);
  await show('Side by side');
  expect(await ends()).toEqual([RED, BLUE]);

  await page.touchscreen.tap(...(await placeIn(page, '.compare-b', 4.5 / 16, 7.5 / 12)));
  await page.getByText('Pixel 4, 7 differs by 50/255', { exact: true }).waitFor();
  expect((await shot(page, '.compare-lens >> nth=1')).at(0.5, 0.5)).toEqual(BLUE);
  await tap('Worst pixel');
  await page.getByText('Pixel 13, 2 differs by 255/255', { exact: true }).waitFor();
  expect(await bytes(page)).toEqual(['200 0 0 255', '7 255 9 3']);
  expect(heard).toEqual([page.url()]);
  await page.close();
});
