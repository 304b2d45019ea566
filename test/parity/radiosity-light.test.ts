import { describe, expect, test } from 'vitest';
import { compareScene, DEVICES, renderOn } from '../support/devices.ts';
import { reds } from '../support/flat-scenes.ts';
import { contourFactor } from '../support/radiosity.ts';
import { colouredRoom, FORM_FACTORS, matte, meanOf, sealedRoom, twoSquares } from '../support/rooms.ts';

const SMALL = { method: 'radiosity', size: [32, 32], samples: 1, patches: 60, patchRays: 128, hemicube: 16 };
const FROM_ABOVE = { projection: 'orthographic', height: 2, position: [0, 5, 0], target: [0, 0, 0] };

/** The sun gives the floor a value of 0.5, and the mirror throws 0.8 of as much again over all of it. */
const besideMirror = {
  camera: FROM_ABOVE,
  lights: [{ type: 'directional', direction: [-1, -1, 0], intensity: Math.PI * Math.SQRT2 }],
  objects: [
    { shape: 'plane', material: matte(0.5) },
    { shape: 'plane', rotate: [0, 0, -90], translate: [-1, 1, 0], material: matte(0, { mirror: 0.8 }) },
  ],
};

describe.each(DEVICES)('on the %s', (device) => {
  const draw = (scene, render = {}) => renderOn(device, scene, { ...SMALL, ...render });

  test.each(FORM_FACTORS)('%s squares have the known form factor', async (lamp, factor) => {
    const image = await draw(twoSquares(lamp), { patches: 300, patchRays: 16 });
    expect(Math.abs(meanOf(image) / factor - 1)).toBeLessThan(0.01);
  });

  test.each(['shooting', 'gauss-seidel'])('a sealed room stays black by %s', async (solver) => {
    expect(meanOf(await draw(sealedRoom(), { solver, patches: 30 }))).toBe(0);
  });

  test.each(['shooting', 'gauss-seidel'])('%s counts the light that comes by way of a mirror', async (solver) => {
    const image = await draw(besideMirror, { solver, patches: 30, patchRays: 512 });
    expect(Math.abs(meanOf(image) / 0.9 - 1)).toBeLessThan(0.02);
  });
});

describe('on the cpu', () => {
  const draw = (scene, render = {}) => renderOn('cpu', scene, { ...SMALL, ...render });

  test.each(['box', 'sphere'])('a lone sealed %s stays black', async (shape) => {
    const objects = [{ shape, ...(shape === 'sphere' && { segments: 12 }), scale: 0.9, material: matte(0.9) }];
    expect(meanOf(await draw({ ...sealedRoom(), objects }, { patches: 30 }))).toBe(0);
  });

  test.each(['shooting', 'gauss-seidel'])('duplicated faces change nothing by %s', async (solver) => {
    const room = colouredRoom();
    const doubled = { ...room, objects: [...room.objects, room.objects[0], room.objects[2], room.objects[5]] };
    const settings = { solver, hemicube: 32 };
    // The patches that the copies take are given back, and the lamp is cut off so that it does not swamp the mean.
    const once = await draw(room, { ...settings, patches: 100 });
    const twice = await draw(doubled, { ...settings, patches: 130 });
    const lit = (image) => meanOf({ ...image, linear: image.linear.map((x) => Math.min(x, 1)) });
    expect(Math.abs(lit(twice) / lit(once) - 1)).toBeLessThan(0.03);
  });

  test('no shadow creeps out from under a box', async () => {
    const half = 0.43;
    const box = { shape: 'box', size: [2 * half, 1, 2 * half], translate: [0, 0.5, 0], material: matte(0) };
    const scene = { camera: FROM_ABOVE, environment: 1, objects: [{ shape: 'plane', material: matte(0.5) }, box] };
    const row = reds((await draw(scene, { size: [65, 65], patches: 1000, patchRays: 16 })).linear).slice(32 * 65);
    const face = [0, 1, 1, 0].map((y, i) => [half, y, i < 2 ? -half : half]);
    // The floor sees the sky wherever it does not see the box.
    for (let column = 47; column < 60; column++) {
      const open = 1 - contourFactor([((column - 32) * 2) / 65, 0, 0], [0, 1, 0], face);
      expect(row[column] / 0.5).toBeGreaterThan(open - 0.03);
      expect(row[column] / 0.5).toBeLessThan(open + 0.1);
    }
  });
});

test('compare passes with a mirror, and by gathering', async () => {
  expect(await compareScene(besideMirror, { ...SMALL, patches: 30 })).toMatchObject({ pass: true });
  expect(await compareScene(colouredRoom(), { ...SMALL, patches: 30, solver: 'jacobi' })).toMatchObject({ pass: true });
});
