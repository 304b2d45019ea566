import { readFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { unzipSync } from 'fflate';
import { ALL_FORMATS, BufferSource, Input } from 'mediabunny';
import type { Browser } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { serveViewer, type ViewerServer } from '../../src/cli/view/server.ts';
import { launchChromium } from './chromium.ts';
import { pictureOf, ViewerPage } from './viewer-page.ts';

const RED = [255, 0, 0];
const SKY = [0, 0, 255];

let browser: Browser;
let server: ViewerServer;
let viewer: ViewerPage;

beforeAll(async () => {
  const file = fileURLToPath(new URL('fixtures/sliding.json', import.meta.url));
  [browser, server] = await Promise.all([launchChromium(), serveViewer(file)]);
  viewer = await ViewerPage.open(browser, server.address);
});
afterAll(() => Promise.all([browser?.close(), server?.close()]));
afterEach(() => expect(viewer.complaints.splice(0)).toEqual([]));

async function choose(format, fps) {
  await viewer.choose('Export', 'Frames…');
  await viewer.page.selectOption('#movie-format', format);
  await viewer.page.fill('#movie-fps', String(fps));
  await viewer.page.locator('#movie-fps').blur();
}

async function save(format) {
  await choose(format, 2);
  expect(await viewer.page.textContent('#movie-status')).toBe('5 frames of 65 × 49, 2.5 s');
  const [download] = await Promise.all([viewer.page.waitForEvent('download'), viewer.press('Save')]);
  return new Uint8Array(await readFile(await download.path()));
}

test('the timeline scrubs, plays and pauses', async () => {
  const clock = () => viewer.page.textContent('#clock');
  expect((await viewer.picture()).at(0.5, 0.5)).toEqual(SKY);
  await viewer.page.fill('#scrub', '1');
  expect([(await viewer.picture()).at(0.5, 0.5), await clock()]).toEqual([RED, '1.00 / 2.00 s']);
  await viewer.press('Play');
  await expect.poll(clock, { timeout: 30_000 }).not.toBe('1.00 / 2.00 s');
  await viewer.press('Pause');
  const stopped = await clock();
  await viewer.settle();
  expect(await clock()).toBe(stopped);
});

test('a ZIP holds a PNG of each frame', async () => {
  const files = Object.entries(unzipSync(await save('zip')));
  expect(files.map(([name]) => name)).toEqual(['0000.png', '0001.png', '0002.png', '0003.png', '0004.png']);
  expect([0, 2, 4].map((frame) => pictureOf(files[frame][1]).at(0.5, 0.5))).toEqual([SKY, RED, SKY]);
});

test.each(['webm', 'mp4'])('a video has the size, rate and frames asked for: %s', async (format) => {
  const input = new Input({ formats: ALL_FORMATS, source: new BufferSource(await save(format)) });
  const track = await input.getPrimaryVideoTrack();
  const { packetCount, averagePacketRate } = await track.computePacketStats();
  expect([track.displayWidth, track.displayHeight, packetCount, averagePacketRate]).toEqual([65, 49, 5, 2]);
});

test('cancelling saves nothing, and frees the dialog', async () => {
  const downloads = [];
  viewer.page.on('download', (download) => downloads.push(download.suggestedFilename()));
  await choose('gif', 50);
  await viewer.page.fill('#movie-last', '100000');
  await viewer.press('Save');
  await viewer.page.waitForFunction(() => document.querySelector('#movie-progress').value > 3 / 100_000);
  expect(await viewer.page.textContent('#movie-status')).toMatch(/^\d+ s left$/);
  await viewer.press('Cancel');
  expect(new TextDecoder().decode((await save('gif')).subarray(0, 6))).toBe('GIF89a');
  expect(downloads).toEqual(['sliding.gif']);
});
