import { fileURLToPath } from 'node:url';
import type { Browser } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { serveViewer, type ViewerServer } from '../../../src/cli/view/server.ts';
import { launchChromium } from '../chromium.ts';
import { ViewerPage } from '../viewer-page.ts';

let browser: Browser;
let server: ViewerServer;
let viewer: ViewerPage;

const tab = () => viewer.page.locator('#tab-probe');
const cellsOf = (label: string) => tab().locator(`tr:has(th:text-is("${label}")) td`).allTextContents();

/** The ends of the mirrored ray, in shares of the picture. */
async function reflection() {
  const line = viewer.page.locator('#probe-rays .ray-reflection:not(.end)');
  return Promise.all(['x1', 'y1', 'x2', 'y2'].map(async (name) => Number(await line.getAttribute(name))));
}

beforeAll(async () => {
  const file = fileURLToPath(new URL('../fixtures/probed.json', import.meta.url));
  [browser, server] = await Promise.all([launchChromium(), serveViewer(file)]);
  viewer = await ViewerPage.open(browser, server.address);
  await viewer.press('Probe');
});
afterAll(() => Promise.all([browser?.close(), server?.close()]));
afterEach(() => expect(viewer.complaints.splice(0)).toEqual([]));

test('a click shows both sides of a pixel, with names as text', async () => {
  expect(await tab().textContent()).toContain('Click the picture');
  await viewer.settle();
  await viewer.canvas.click();
  expect(await tab().locator('.verdict').textContent()).toBe('The GPU and the twin agree.');
  expect(await cellsOf('object')).toEqual(Array(2).fill('<b>mirror</b> (objects[0])'));
  expect(await cellsOf('displayed')).toEqual(Array(2).fill('255 0 0 255'));
  expect(await tab().locator('li').last().textContent()).toBe('reflection ray meets wall (objects[1])');
});

test('the rays stay where they are in the scene while the camera orbits', async () => {
  const before = await reflection();
  // The wall's face is 2.4 to the right, at a depth of 8.
  expect(before[2]).toBeCloseTo(0.5 + 2.4 / 8 / (2 * Math.tan((25 * Math.PI) / 180) * (4 / 3)), 1);
  await viewer.drag(0.1, 0.1);
  const picture = await viewer.picture();
  const [x1, y1, x2, y2] = await reflection();
  expect(Math.hypot(x2 - before[2], y2 - before[3])).toBeGreaterThan(0.02);
  expect([x1, y1]).toEqual([expect.closeTo(0.5, 1), expect.closeTo(0.5, 1)]);
  expect(picture.at(x2, y2 + 0.04)).toEqual([255, 0, 0]);
});

test('a view of the work has its scale, and a second press leaves it', async () => {
  await viewer.press('Reset view');
  const wall = async () => (await viewer.picture()).at(0.75, 0.55);
  await viewer.press('Overdraw');
  expect(await tab().locator('.scale span').allTextContents()).toEqual(['1', '4', '16+']);
  expect((await wall())[2]).toBeGreaterThan(0);
  await viewer.press('Overdraw');
  expect(await wall()).toEqual([255, 0, 0]);
});

test('the passes are timed, if the adapter can', async () => {
  const timed = await viewer.page.evaluate(async () =>
    (await navigator.gpu.requestAdapter())?.features.has('timestamp-query'),
  );
  await viewer.press('Measure');
  await tab()
    .getByText(/One frame|no timestamps/)
    .waitFor();
  expect(await tab().locator('.times').textContent()).toMatch(timed ? /trace\/trace[\d.]+ ms/ : /no timestamps/);
});
