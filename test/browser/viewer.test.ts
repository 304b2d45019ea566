import { get } from 'node:http';
import { fileURLToPath } from 'node:url';
import type { Browser } from 'playwright-core';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { serveViewer, type ViewerServer } from '../../src/cli/view/server.ts';
import { InputError } from '../../src/errors.ts';
import { launchChromium } from './chromium.ts';
import { ViewerPage } from './viewer-page.ts';

const fixture = (name: string) => fileURLToPath(new URL(`fixtures/${name}`, import.meta.url));

/** Linear 0.5 in sRGB. */
const GREY = [188, 188, 188];
const RED = [255, 0, 0];
const SKY = [0, 0, 255];

let browser: Browser;
let server: ViewerServer;
let viewer: ViewerPage;

const centre = async () => (await viewer.picture()).at(0.5, 0.5);

beforeAll(async () => {
  [browser, server] = await Promise.all([launchChromium(), serveViewer(fixture('walls.json'))]);
});
afterAll(() => Promise.all([browser?.close(), server?.close()]));
afterEach(() => expect(viewer?.complaints.splice(0) ?? []).toEqual([]));

describe('with WebGPU', () => {
  beforeAll(async () => {
    viewer = await ViewerPage.open(browser, server.address, { deviceScaleFactor: 1.5, hasTouch: true });
  });
  afterAll(() => viewer.page.close());

  test('linear 0.5 is 188 on the screen and in a saved PNG', async () => {
    expect(await viewer.page.textContent('#status')).toMatch(/^GPU/);
    expect(await centre()).toEqual(GREY);
    const saved = await viewer.save();
    expect([saved.width, saved.height, saved.at(0.5, 0.5), saved.at(0, 0)]).toEqual([64, 48, GREY, SKY]);
  });

  test('at rest the canvas has a pixel for each pixel of the screen', async () => {
    const density = await viewer.canvas.evaluate((canvas) => canvas.width / canvas.getBoundingClientRect().width);
    expect(density).toBeCloseTo(1.5, 2);
  });

  test('the mouse orbits, pans and zooms', async () => {
    await viewer.drag(0.4, 0);
    expect(await centre()).toEqual(RED);
    await viewer.press('Reset view');
    await viewer.drag(0.4, 0, 'right');
    const panned = await viewer.picture();
    expect([panned.at(0.5, 0.5), panned.at(0.9, 0.5)]).toEqual([SKY, GREY]);
    await viewer.press('Reset view');
    await viewer.canvas.hover();
    await viewer.page.mouse.wheel(0, -2000);
    await expect.poll(async () => (await viewer.picture()).at(0.5, 0.05), { timeout: 30_000 }).toEqual(GREY);
    await viewer.press('Reset view');
  });

  test('two fingers zoom', async () => {
    expect((await viewer.picture()).at(0.5, 0.05)).toEqual(SKY);
    const input = await viewer.page.context().newCDPSession(viewer.page);
    const fingers = (gap: number) => [-gap, gap].map((offset, id) => ({ id, x: 190 + offset, y: 200 }));
    await input.send('Input.dispatchTouchEvent', { type: 'touchStart', touchPoints: fingers(30) });
    await input.send('Input.dispatchTouchEvent', { type: 'touchMove', touchPoints: fingers(70) });
    await input.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
    expect((await viewer.picture()).at(0.5, 0.05)).toEqual(GREY);
    await viewer.press('Reset view');
  });

  test('the CPU view shows the twin', async () => {
    await viewer.press('CPU');
    expect(await centre()).toEqual(GREY);
    expect(await viewer.canvas.getAttribute('id')).toBe('cpu');
    await viewer.press('GPU');
  });
});

test('without WebGPU the page says so and draws with the twin', async () => {
  viewer = await ViewerPage.open(browser, server.address, { webgpu: false });
  expect(await viewer.page.textContent('#notice')).toContain('WebGPU');
  expect(await viewer.page.isDisabled('#views [value=gpu]')).toBe(true);
  await viewer.page.click('#notice');
  expect(await centre()).toEqual(GREY);
  await viewer.page.close();
});

describe('the server', () => {
  const statusOf = (path: string, headers = {}) =>
    new Promise((resolve) =>
      get(new URL(path, server.address), { headers }, (reply) => resolve(reply.resume().statusCode)),
    );

  test("hands out the scene's three files, to its own host only", async () => {
    expect(await statusOf('/opened/2')).toBe(200);
    expect(await statusOf('/opened/3')).toBe(404);
    expect(await statusOf('/opened/2', { host: 'elsewhere.test' })).toBe(403);
  });

  test('refuses a missing file, and a port that is in use', async () => {
    await expect(serveViewer(fixture('absent.obj'))).rejects.toThrow(InputError);
    await expect(serveViewer(undefined, Number(new URL(server.address).port))).rejects.toThrow(InputError);
  });
});
