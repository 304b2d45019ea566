import { expect, test } from 'vitest';
import { compareScene, DEVICES, renderOn } from '../support/devices.ts';

const objects = Array.from({ length: 10_000 }, (_, i) => ({
  shape: 'sphere',
  radius: 0.45,
  translate: [(i % 100) - 49.5, (i % 7) / 7, Math.floor(i / 100) - 49.5],
}));
const camera = { projection: 'orthographic', position: [0, 5, 0], target: [0, 0, 0], up: [0, 0, -1], height: 100 };
const TRACE = { method: 'trace', samples: 1, size: [100, 100] } as const;

test.each(DEVICES)('the %s meets each of ten thousand spheres at its top', async (device) => {
  const { linear } = await renderOn(device, { camera, objects }, { ...TRACE, show: 'depth' });
  expect(objects.filter(({ translate }, i) => !(Math.abs(4.55 - translate[1] - linear[4 * i]) < 1e-4))).toEqual([]);
});

test('the devices agree on ten thousand spheres', async () => {
  const scene = { camera: { position: [3, 6, 20], target: [0, 0, 8] }, objects };
  expect(await compareScene(scene, TRACE)).toMatchObject({ pass: true });
});
