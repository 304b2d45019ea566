import { fileURLToPath } from 'node:url';
import { encode } from 'fast-png';
import type { Browser } from 'playwright-core';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { serveViewer, type ViewerServer } from '../../../src/cli/view/server.ts';
import { launchChromium } from '../chromium.ts';
import { ViewerPage } from '../viewer-page.ts';

type Spot = [x: number, y: number];

/** Linear 0.5 in sRGB. */
const GREY = [188, 188, 188];
const [RED, GREEN, SKY, BLACK, WHITE] = [
  [255, 0, 0],
  [0, 255, 0],
  [0, 0, 255],
  [0, 0, 0],
  [255, 255, 255],
];
/** The view is 8 wide and 6 high. The sun's handle covers its centre. */
const spot = (x: number, y: number): Spot => [0.5 + x / 8, 0.5 - y / 6];
const [WALL, MODEL, TILE, BY_BALL, CORNER] = [spot(0, -0.7), spot(0, -2.2), spot(2.4, 0), spot(-2.4, 0.6), spot(-3, 2)];

let browser: Browser;
let server: ViewerServer;
let viewer: ViewerPage;

const colorAt = async (at: Spot) => (await viewer.picture()).at(...at);
const becomes = (at: Spot, color: number[]) => expect.poll(() => colorAt(at), { timeout: 30_000 }).toEqual(color);
const menu = (name: string) => viewer.page.getByRole('combobox', { name, exact: true });
const openFolder = (title: string) => viewer.page.locator('.lil-title:visible', { hasText: title }).click();
const complaint = () => viewer.page.locator('.fault:visible').textContent();
const selected = () => viewer.page.locator('#outline').inputValue();

async function pixelOf([x, y]: Spot): Promise<Spot> {
  const area = await viewer.canvas.boundingBox();
  if (!area) throw new Error('no picture is showing');
  return [area.x + x * area.width, area.y + y * area.height];
}
const click = async (at: Spot) => viewer.page.mouse.click(...(await pixelOf(at)));

beforeAll(async () => {
  const file = fileURLToPath(new URL('../fixtures/tweak.json', import.meta.url));
  [browser, server] = await Promise.all([launchChromium(), serveViewer(file)]);
  viewer = await ViewerPage.open(browser, server.address, {
    viewport: { width: 660, height: 700 },
    permissions: ['clipboard-read', 'clipboard-write'],
  });
});
afterAll(() => Promise.all([browser?.close(), server?.close()]));
afterEach(async () => {
  await viewer.choose('More', 'Revert to the file');
  expect(viewer.complaints.splice(0)).toEqual([]);
});

describe('the Render tab', () => {
  test('a setting changes the picture, follows undo, and shows only where it applies', async () => {
    await viewer.box('Exposure').fill('1');
    expect(await colorAt(WALL)).toEqual(WHITE);
    await viewer.page.click('#undo');
    expect(await viewer.box('Exposure').inputValue()).toBe('0');
    expect(await viewer.box('Bounces').isVisible()).toBe(false);
    await menu('Method').selectOption('trace');
    expect(await viewer.box('Bounces').isVisible()).toBe(true);
    expect(await colorAt(WALL)).toEqual(GREY);
  });

  test('a palette of our own, and a backdrop from the disk that outlasts a reload and its own link', async () => {
    await openFolder('Display');
    await menu('Palette').selectOption('custom');
    await viewer.page.getByLabel('Colour 3').fill('#c0b0b0');
    expect(await colorAt(WALL)).toEqual([192, 176, 176]);
    await viewer.press('Reset palette');
    const buffer = Buffer.from(encode({ width: 1, height: 1, channels: 3, data: new Uint8Array(RED) }));
    await viewer.page.setInputFiles('#tab-render input[type=file]', { name: 'red.png', mimeType: 'image/png', buffer });
    await becomes(CORNER, RED);
    await viewer.reload();
    await becomes(CORNER, RED);

    await viewer.choose('Export', 'Copy link');
    const link = () => viewer.page.evaluate(() => navigator.clipboard.readText());
    await expect.poll(link).toContain('#');
    await viewer.box('Exposure').fill('1');
    await viewer.page.goto(await link());
    await becomes(WALL, GREY);
    expect(await colorAt(CORNER)).toEqual(RED);
  });
});

describe('the Objects tab', () => {
  test('the first formula is selected, and a bad one stays out of the scene', async () => {
    await viewer.press('Objects');
    expect(await selected()).toBe('ball');
    expect(await colorAt(BY_BALL)).toEqual(SKY);
    const slider = viewer.box('r').locator('..').locator('.lil-slider');
    await slider.hover();
    await viewer.page.mouse.down();
    await viewer.page.mouse.move(659, 0, { steps: 2 });
    await viewer.page.mouse.up();
    expect(await viewer.box('r').inputValue()).toBe('0.9');
    expect(await colorAt(BY_BALL)).toEqual(GREEN);
    await viewer.box('f').fill('x^2 + y^2 + z^2 - k / 9');
    expect(await complaint()).toContain('unknown name "k"');
    expect(await viewer.page.textContent('.fault:visible mark')).toBe('k');
    expect(await colorAt(BY_BALL)).toEqual(GREEN);
    await viewer.page.getByPlaceholder('New parameter').fill('k');
    await viewer.press('Add the parameter');
    expect(await colorAt(BY_BALL)).toEqual(SKY);
  });

  test('a click selects and marks an object, whose material, place and shape can be edited', async () => {
    await viewer.press('Render');
    await click(WALL);
    await expect.poll(selected).toBe('wall');
    const marks = await viewer.page.locator('#selection-box path').evaluate((path) => {
      const { x, width } = path.getBBox();
      return [x, width];
    });
    expect(marks).toEqual([expect.closeTo(3 / 8), expect.closeTo(2 / 8)]);
    expect(await menu('Uses').inputValue()).toBe('“<img src=x>”');
    expect(await viewer.page.locator('#panel img').count()).toBe(0);
    await viewer.box('Color').fill('ff0000');
    await viewer.box('Translate').nth(1).fill('2');
    await viewer.box('Size').first().fill('7');
    const picture = await viewer.picture();
    expect([picture.at(...WALL), picture.at(...CORNER)]).toEqual([SKY, RED]);
  });

  test("a model's own material and an inherited one can be edited", async () => {
    await click(MODEL);
    await expect.poll(selected).toBe('side.obj');
    await viewer.box('Emission').fill('ffff00');
    await click(TILE);
    await expect.poll(selected).toContain('tile');
    await viewer.box('Color').fill('00ff00');
    const picture = await viewer.picture();
    expect([picture.at(...MODEL).slice(0, 2), picture.at(...TILE)]).toEqual([[255, 255], GREEN]);
  });

  test('lights are edited, removed, added and dragged', async () => {
    await viewer.page.selectOption('#outline', 'Sun (directional light)');
    await viewer.box('Direction').nth(2).fill('0');
    expect(await complaint()).toContain('must not be [0, 0, 0]');
    expect(await colorAt(TILE)).toEqual(GREY);
    await viewer.press('Remove light');
    expect(await colorAt(TILE)).toEqual(BLACK);

    await viewer.press('Point');
    const [lit] = await colorAt(TILE);
    expect(lit).toBeGreaterThan(100);
    await viewer.page.getByRole('button', { name: 'Move Point light 1' }).hover();
    await viewer.page.mouse.down();
    await viewer.page.mouse.move(...(await pixelOf(spot(2.4, 0.6))), { steps: 2 });
    await viewer.page.mouse.up();
    const position = await Promise.all(
      [0, 1].map(async (i) => Number(await viewer.box('Position').nth(i).inputValue())),
    );
    expect(position).toEqual([expect.closeTo(2.4, 1), expect.closeTo(0.6, 1)]);
    expect((await colorAt(TILE))[0]).toBeGreaterThan(lit + 10);
  });
});

describe('the Text tab', () => {
  const lines = () => viewer.page.locator('.cm-line');
  async function retype(old: string, line: string): Promise<void> {
    await lines()
      .filter({ hasText: old })
      .click({ position: { x: 20, y: 8 } });
    await viewer.page.keyboard.press('End');
    await viewer.page.keyboard.press('Shift+Home');
    await viewer.page.keyboard.insertText(line);
  }

  test('it follows the panels and keeps its comments, and the panels follow it', async () => {
    await viewer.press('Render');
    await viewer.box('Exposure').fill('-1');
    await viewer.press('Text');
    await lines().first().waitFor();
    const text = (await lines().allTextContents()).join('\n');
    expect(text).toContain('"samples": 1, "exposure": -1 }');
    expect(text).toContain('// a sphere');
    await retype('"background"', '"background": [2, 0, 0], "ambient": 0.5,');
    await becomes(CORNER, RED);
    await viewer.press('Render');
    await openFolder('Surroundings');
    expect(await viewer.box('Ambient').inputValue()).toBe('bcbcbc');
  });

  test('a fault is marked at its line, and the last good picture stays', async () => {
    await viewer.press('Text');
    await retype('"background"', '"backgrond": "#ff0000",');
    expect(await complaint()).toContain('Line 4: backgrond: unknown key "backgrond"; did you mean "background"?');
    expect(await viewer.page.textContent('.cm-lintRange-error')).toBe('"backgrond"');
    expect(await colorAt(CORNER)).toEqual(SKY);
    await viewer.press('Discard');
    expect(await lines().nth(3).textContent()).toBe('  "background": "#0000ff",');
  });
});
