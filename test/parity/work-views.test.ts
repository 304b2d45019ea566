import { expect, test } from 'vitest';
import { compareScene, DEVICES, pixelAt, renderOn } from '../support/devices.ts';
import { flatScene, grid, square } from '../support/flat-scenes.ts';

test.each(DEVICES)('the tiles view counts the triangles that touch each tile, on the %s', async (device) => {
  // A 4 x 4 grid fills the top left tile. The square's diagonal crosses two tiles, and only touches the others.
  const scene = flatScene(32, [square(16, {}, 1), grid(8, 4, { translate: [-8, 8, 0] })]);
  const image = await renderOn(device, scene, { show: 'tiles', method: 'path' });
  const loads = [0, 31].flatMap((y) => [0, 31].map((x) => pixelAt(image, image.linear, x, y)[0]));
  expect(loads).toEqual([33, 2, 2, 1]);
});

test.each(DEVICES)('a tile at the border counts nothing beyond the picture, on the %s', async (device) => {
  // The grid's columns are 4 wide, and the picture ends with the first.
  const image = await renderOn(device, flatScene(20, [grid(8, 4, { translate: [14, 2, 0] })]), { show: 'tiles' });
  expect(pixelAt(image, image.linear, 19, 0)[0]).toBe(8);
});

test('the tiles view agrees on a floor that passes behind the eye', async () => {
  const objects = [
    { shape: 'plane', size: [50, 50] },
    { shape: 'torus', translate: [0, 1, 0] },
  ];
  const camera = { position: [1, 2, 4], target: [0, 0.5, 0] };
  expect((await compareScene({ objects, camera }, { show: 'tiles', size: [90, 70] })).pass).toBe(true);
});

test('overdraw and bvh are the cost of their own method, whatever the scene asks for', async () => {
  const scene = flatScene(8, [square(4), square(4, {}, 1)]);
  const shown = async (show, method) => (await renderOn('cpu', scene, { show, method })).linear;
  expect((await shown('overdraw', 'path'))[0]).toBe(2);
  expect(await shown('bvh', 'raster')).toEqual(await shown('cost', 'trace'));
});
