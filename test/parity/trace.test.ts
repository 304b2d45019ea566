import { describe, expect, test } from 'vitest';
import type { Image } from '../../src/image/image.ts';
import { rendererOn } from '../../src/renderer.ts';
import type { Scene } from '../../src/scene/scene.ts';
import type { SceneObject } from '../../src/scene/schema/objects.ts';
import { DEVICES, openGpu, pixelAt, renderOn } from '../support/devices.ts';

const TRACE = { method: 'trace', size: [32, 32], samples: 1, stats: true } as const;
const DEPTH = { ...TRACE, show: 'depth' } as const;
const FROM_ABOVE = { projection: 'orthographic', position: [0, 5, 0], target: [0, 0, 0], up: [0, 0, -1] } as const;
const WHITE = { model: 'lambert', color: 1 } as const;

const reds = (image: Image) => [...image.linear.filter((_, i) => i % 4 === 0)];

function differing(a: Image, b: Image) {
  const pixels = new Set([...a.rgba.keys()].filter((i) => Math.abs(a.rgba[i] - b.rgba[i]) > 1).map((i) => i >> 2));
  return pixels.size / (a.width * a.height);
}

const STILL_LIFE: Scene = {
  camera: { position: [1, 2.5, 6], target: [0, 0.6, 0] },
  background: [0.2, 0.3, 0.5],
  ambient: 0.1,
  lights: [
    { type: 'directional', direction: [-1, -2, -1], intensity: 2 },
    { type: 'point', position: [-2, 4, 2], intensity: 20 },
  ],
  objects: [
    { shape: 'plane', size: [9, 9], material: { color: [0.7, 0.4, 0.2], mirror: 0.3 } },
    { shape: 'sphere', segments: 24, translate: [-1.1, 1.01, 0], material: { transmission: 1, color: 1 } },
    { shape: 'box', translate: [1, 0.51, 1], rotate: [0, 30, 0], scale: [-1, 1, 1], material: { doubleSided: false } },
    { shape: 'torus', segments: 24, translate: [1, 1.5, -1], rotate: [60, 0, 0], material: { opacity: 0.5 } },
  ],
};

describe.each(DEVICES)('on the %s', (device) => {
  test('parallel rays through the vertices and box faces of a grid all hit it', async () => {
    const corners = [0, 0, 0, 1, 1, 0, 1, 0, 0, 1, 1, 1];
    const positions = Array.from({ length: 6 * 256 }, (_, i) => {
      const [cell, corner] = [Math.floor(i / 6), 2 * (i % 6)];
      const [x, z] = [(cell & 15) + corners[corner] - 8, (cell >> 4) + corners[corner + 1] - 8];
      return [x, (x * z) & 1, z];
    }).flat();
    const scene: Scene = { camera: { ...FROM_ABOVE, height: 17 }, objects: [{ shape: 'mesh', positions }] };
    const depths = reds(await renderOn(device, scene, { ...DEPTH, size: [17, 17] }));
    expect(depths).toEqual(depths.map((_, i) => expect.closeTo(5 - (((i % 17) * Math.floor(i / 17)) & 1), 4)));
  });

  test('the diagonal ray meets the triangle of the unit axes two thirds of the way to the origin', async () => {
    const objects: SceneObject[] = [{ shape: 'mesh', positions: [1, 0, 0, 0, 1, 0, 0, 0, 1] }];
    const scene: Scene = { camera: { position: [1, 1, 1], target: [0, 0, 0] }, objects };
    expect(reds(await renderOn(device, scene, { ...DEPTH, size: [1, 1] }))[0]).toBeCloseTo((2 / 3) * Math.sqrt(3), 5);
  });

  test.each([
    ['head on', 0, 0.04],
    ["at Brewster's angle", Math.atan(1.5), 0.073964],
    ['from inside, past the critical angle', Math.PI * 0.75, 1],
  ])('glass reflects its Fresnel share %s', async (_, angle, share) => {
    const scene: Scene = {
      camera: { position: [0, Math.cos(angle), Math.sin(angle)], target: [0, 0, 0], up: [1, 0, 0] },
      background: 1,
      lights: [],
      objects: [{ shape: 'plane', material: { model: 'lambert', transmission: 1, color: [0, 1, 0] } }],
    };
    const image = await renderOn(device, scene, { ...TRACE, size: [1, 1] });
    expect(pixelAt(image, image.linear, 0, 0).slice(0, 2)).toEqual([expect.closeTo(share, 4), expect.closeTo(1, 4)]);
    expect(image.stats.rays).toEqual({ eye: 1, eyeHits: 1, reflection: 1, refraction: share < 1 ? 1 : 0, shadow: 0 });
  });

  describe.each([1e-5, 1, 1e5])('at scale %d', (scale) => {
    const stage = (children: SceneObject[], direction: [number, number, number]): Scene => ({
      camera: { position: [0, 3 * scale, 3 * scale], target: [0, 0, 0] },
      lights: [{ type: 'directional', direction, intensity: Math.PI }],
      objects: [{ shape: 'group', scale, material: WHITE, children }],
    });

    test('a tilted floor, laid twice, does not shadow itself', async () => {
      const floor: SceneObject = { shape: 'plane', size: [90, 70], rotate: [10, 25, 5] };
      const image = await renderOn(device, stage([floor, floor], [1, -1, 0]), TRACE);
      expect(Math.min(...reds(image))).toBeGreaterThan(0.3);
      expect(image.stats.rays).toMatchObject({ eye: 1024, eyeHits: 1024, shadow: 1024 });
    });

    test('a thin tile shadows a huge floor', async () => {
      const floor: SceneObject = { shape: 'plane', size: [1e5, 1e5] };
      const tile: SceneObject = { shape: 'plane', size: [1, 1], translate: [-1, 0.001, 0] };
      const image = await renderOn(device, stage([floor, tile], [1, -0.001, 0]), TRACE);
      expect(pixelAt(image, image.linear, 16, 16)[0]).toBe(0);
      expect(pixelAt(image, image.linear, 26, 16)[0]).toBeCloseTo(0.001, 5);
    });

    test('a sealed room stays black', async () => {
      const room: SceneObject = { shape: 'box', size: [8, 8, 8] };
      const scene = stage([room, room], [-1, -2, -3]);
      const camera = { position: [0, 0, 0], target: [0, 0, -scale], fov: 120 } as const;
      expect(Math.max(...reds(await renderOn(device, { ...scene, camera }, TRACE)))).toBe(0);
    });
  });

  test('a coarse smooth sphere casts no facets on itself', async () => {
    const ball: SceneObject = { shape: 'sphere', segments: 12, material: WHITE };
    const scene: Scene = {
      camera: { ...FROM_ABOVE, height: 2 },
      lights: [{ type: 'directional', direction: [-3, -1, -1], intensity: Math.PI }],
      objects: [ball, { ...ball, translate: [0, 0, -9] }],
    };
    const shadowed = reds(await renderOn(device, scene, TRACE));
    const open = reds(await renderOn(device, scene, { ...TRACE, shadows: false }));
    expect(Math.max(...open.map((value, i) => value - shadowed[i]))).toBeLessThan(0.02);
  });
});

test('the GPU draws what its twin draws', async () => {
  const [gpu, cpu] = await Promise.all(
    DEVICES.map((device) => renderOn(device, STILL_LIFE, { ...TRACE, size: [64, 48], samples: 2 })),
  );
  expect(differing(gpu, cpu)).toBeLessThan(0.01);
});

test("without shadows and bounces it draws the rasteriser's picture", async () => {
  const settings = { size: [512, 384], samples: 1, shadows: false, bounces: 0 } as const;
  const traced = await renderOn('gpu', STILL_LIFE, { ...settings, method: 'trace' });
  expect(differing(traced, await renderOn('gpu', STILL_LIFE, { ...settings, method: 'raster' }))).toBeLessThan(0.005);
});

test('samples that run out of steps are resumed, and a ray that never fits is an error', async () => {
  const renderer = rendererOn(await openGpu({ stepBudget: 400, bandPixels: 1024 }));
  const [resumed, whole] = [await renderer.render(STILL_LIFE, TRACE), await renderOn('gpu', STILL_LIFE, TRACE)];
  expect(resumed.stats.rays).toEqual(whole.stats.rays);
  expect(differing(resumed, whole)).toBe(0);

  const pile = Array.from({ length: 100 }, () => STILL_LIFE.objects ?? []).flat();
  await expect(renderer.render({ ...STILL_LIFE, objects: pile }, TRACE)).rejects.toThrow(/more than 400 boxes/);
  renderer.dispose();
});
