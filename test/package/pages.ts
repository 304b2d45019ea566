// What must hold in a browser, however the package was installed.

import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { launchChromium } from '../browser/chromium.ts';
import { ViewerPage } from '../browser/viewer-page.ts';
import type { Project } from './project.ts';
import { expectDrawn, startViewer } from './usable.ts';

/** The project has Vite. Its app is served by each of Vite's `commands`. */
export function testInBrowser(project: Project, commands: string[]) {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchChromium();
    await project.must(process.execPath, [...project.command('vite'), 'build', '--config', 'pages.config.js']);
  });
  afterAll(() => browser.close());

  async function newPage() {
    const page = await browser.newPage();
    onTestFinished(() => page.close());
    return page;
  }

  const serve = (command: string) =>
    project.serve([...project.command('vite'), command, '--host', '127.0.0.1', '--port', '0']);

  test('the viewer draws the file that view was given', async () => {
    const viewer = await ViewerPage.open(browser, await startViewer(project), { webgpu: false });
    const picture = await viewer.picture();
    expect(picture.at(0.5, 0.5)).not.toEqual(picture.at(0.05, 0.5));
    expect(viewer.complaints).toEqual([]);
  });

  test.each(commands)('vite %s draws on both devices, with every decoder', async (command) => {
    const page = await newPage();
    const workers = [];
    page.on('worker', (worker) => workers.push(worker));
    await page.goto(await serve(command));
    await page.waitForFunction('window.draw');
    for (const device of ['cpu', 'gpu'])
      expectDrawn(await page.evaluate((device) => draw('decoders.json', device), device), device);
    expect(workers).not.toEqual([]);
  });

  return { newPage, serve };
}
