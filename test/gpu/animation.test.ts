import { expect, test } from 'vitest';
import { rendererOn } from '../../src/renderer.ts';
import { compareScene, pixelAt, sharedCpu, sharedGpu } from '../support/devices.ts';

const track = (target, from, to) => ({ target, keys: [from, to].map((value, time) => ({ time, value })) });

const scene = {
  camera: { position: [0, 1, 6], target: [0, 0, 0] },
  background: 0.3,
  lights: [{ name: 'sun', type: 'directional', direction: [-1, -2, -3], intensity: 2 }],
  objects: [{ name: 'box', shape: 'box', material: { model: 'lambert' } }],
  animation: [
    track('box.rotate', [0, 0, 0], [30, 80, 10]),
    track('box.translate', [-1, 0, 0], [1, 0, 0]),
    track('box.material.color', '#ff2000', '#0020ff'),
    track('sun.intensity', 2, 3),
    track('camera.fov', 40, 30),
  ],
  render: { size: [48, 36], shadows: false },
};

test('later frames compile no shader, and have the bytes of a still', async () => {
  const backend = await sharedGpu();
  const renderer = rendererOn(backend);
  const first = await renderer.render(scene);
  const { compiled } = backend.gpu.kernels;
  await renderer.render(scene, { time: 0.9 });
  const later = await renderer.render(scene, { time: 0.5 });
  expect(backend.gpu.kernels.compiled).toBe(compiled);
  expect(later.rgba).not.toEqual(first.rgba);
  expect(later.rgba).toEqual((await rendererOn(backend).render(scene, { time: 0.5 })).rgba);
});

test('compare passes in mid-motion, with the shutter open', async () => {
  expect((await compareScene(scene, { time: 0.4, shutter: 0.2 })).pass).toBe(true);
});

test('a dither stands still behind a moving thing on the cpu', async () => {
  const renderer = rendererOn(sharedCpu());
  const topRow = async (time) => {
    const image = await renderer.render(scene, { time, dither: 'ordered', bits: 1 });
    return Array.from({ length: image.width }, (_, x) => pixelAt(image, image.rgba, x, 1)[0]);
  };
  const row = await topRow(0);
  expect(new Set(row)).toEqual(new Set([0, 255]));
  expect(await topRow(0.5)).toEqual(row);
});
