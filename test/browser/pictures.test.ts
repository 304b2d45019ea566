import { readdirSync, readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { serveViewer } from '../../src/cli/view/server.ts';
import { decodeImage, decodePicture } from '../../src/formats/decode.ts';
import { encode, IMAGE_FORMATS } from '../../src/formats/encode.ts';
import { scratch } from '../support/cli.ts';
import { launchChromium } from './chromium.ts';
import { ViewerPage } from './viewer-page.ts';

const FOLDER = new URL('../formats/fixtures/pictures/', import.meta.url);
const REFUSED = ['cmyk.jpg', 'dwaa.exr'];

/** Runs in the page: keeps the scene that its loader sends back. */
function watchLoads() {
  window.Worker = class extends Worker {
    constructor(...given) {
      super(...given);
      this.addEventListener('message', ({ data }) => {
        window.loaded ??= data.value?.scene;
      });
    }
  };
}

test('a page gets the pictures that a served scene names, with the same texels as Node', async () => {
  const names = readdirSync(FOLDER).filter((name) => !REFUSED.includes(name));
  const files = Object.fromEntries(names.map((name) => [name, readFileSync(new URL(name, FOLDER))]));
  const image = await decodeImage(files['filtered.png'], 'filtered.png');
  for (const format of Object.keys(IMAGE_FORMATS)) files[`own.${format}`] = await encode(image, format);
  const textured = (name) => [name, { color: { texture: `C:\\Maps\\${name.toUpperCase()}` } }];
  const scene = { materials: Object.fromEntries(Object.keys(files).map(textured)), render: { size: [16, 16] } };

  const server = await serveViewer(scratch({ ...files, 'a.json': JSON.stringify(scene) })('a.json'));
  onTestFinished(() => server.close());
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const viewer = await ViewerPage.open(browser, server.address, { webgpu: false, first: watchLoads });
  const inPage = await viewer.page.evaluate(() =>
    Object.values(loaded.assets.pictures).map(({ texels }) => texels.join()),
  );

  const inNode = await Promise.all(Object.entries(files).map(([name, bytes]) => decodePicture(bytes, name)));
  expect(inPage).toEqual(inNode.map(({ texels }) => texels.join()));
  expect(viewer.complaints).toEqual([]);
});
