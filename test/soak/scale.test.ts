import { expect, onTestFinished, test } from 'vitest';
import { rendererOn } from '../../src/renderer.ts';
import { compareScene, DEVICES, openGpu, renderOn } from '../support/devices.ts';
import { heightAt, hills } from '../support/hills.ts';

const METHODS = ['raster', 'trace'] as const;
const SIDE = 500;
const PIXEL = 2 / SIDE;
const FROM_ABOVE = { projection: 'orthographic', position: [0, 0, 2], target: [0, 0, 0], height: 2 };
const DEPTHS = { show: 'depth', size: [SIDE, SIDE] } as const;

const centreOf = (pixel) => [PIXEL * ((pixel % SIDE) + 0.5) - 1, 1 - PIXEL * (Math.floor(pixel / SIDE) + 0.5)];

/** The first few pixels that do not see the top of their box, or if they have none, the hills. */
function wrongPixels({ linear }, boxes = []) {
  const topAt = (pixel) => (boxes[pixel] ? boxes[pixel].translate[2] + PIXEL / 4 : heightAt(...centreOf(pixel)));
  const pixels = Array.from({ length: SIDE * SIDE }, (_, pixel) => pixel);
  return pixels.filter((pixel) => !(Math.abs(2 - topAt(pixel) - linear[4 * pixel]) < 1e-4)).slice(0, 10);
}

const boxes = Array.from({ length: 100_000 }, (_, pixel) => ({
  shape: 'box',
  size: [PIXEL / 2, PIXEL / 2, PIXEL / 2],
  translate: [...centreOf(pixel), 0.2 + (pixel % 97) / 500],
}));
const objects = [hills(2_000_000), ...boxes];

test.each(DEVICES.flatMap((device) => METHODS.map((method) => [device, method])))(
  'at baseline limits, the %s draws 2 million triangles and 100,000 instances by %s',
  async (device, method) => {
    const image = await renderOn(device, { camera: FROM_ABOVE, objects }, { ...DEPTHS, method });
    expect(wrongPixels(image, boxes)).toEqual([]);
  },
);

test.each(METHODS)('the devices agree on them, lit and shadowed, by %s', async (method) => {
  const scene = { camera: { position: [0.5, -2, 2], target: [0, 0, 0], up: [0, 0, 1] }, objects };
  expect(await compareScene(scene, { method, size: [256, 192], samples: 1 })).toMatchObject({ pass: true });
});

test.each(METHODS)("at the adapter's own limits, the gpu draws 10 million triangles by %s", async (method) => {
  const renderer = rendererOn(await openGpu({ baseline: false }));
  onTestFinished(() => renderer.dispose());
  const image = await renderer.render({ camera: FROM_ABOVE, objects: [hills(10_000_000)] }, { ...DEPTHS, method });
  expect(wrongPixels(image)).toEqual([]);
});
