import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build, preview } from 'vite';
import { expect, onTestFinished, test } from 'vitest';
import { launchChromium } from './chromium.ts';
import { ViewerPage } from './viewer-page.ts';

test('the built site draws its examples from under a sub-path', async () => {
  const outDir = await mkdtemp(join(tmpdir(), 'twinray-site-'));
  onTestFinished(() => rm(outDir, { recursive: true }));
  await build({ logLevel: 'error', build: { outDir } });
  const server = await preview({ base: '/some/where/', build: { outDir }, preview: { host: '127.0.0.1', port: 0 } });
  onTestFinished(() => server.close());
  const browser = await launchChromium();
  onTestFinished(() => browser.close());

  const viewer = await ViewerPage.open(browser, server.resolvedUrls?.local[0] ?? '', {
    viewport: { width: 400, height: 320 },
  });
  await viewer.openExample('Cornell box');
  const room = await viewer.picture();
  const [left, right] = [room.at(0.12, 0.5), room.at(0.88, 0.5)];
  expect(left[0], "the Cornell box's left wall is red").toBeGreaterThan(left[1]);
  expect(right[1], 'and its right wall is green').toBeGreaterThan(right[0]);

  await viewer.press('CPU');
  await viewer.openExample('Shading');
  expect((await viewer.picture()).at(0.12, 0.5)).not.toEqual(left);
  expect(await viewer.page.textContent('#status')).toMatch(/^CPU/);
  expect(await viewer.page.isVisible('#error')).toBe(false);
  expect(viewer.complaints).toEqual([]);
});
