import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { TextureCanvas } from '../../bench/canvas.ts';
import { Screen } from '../../src/gpu/display/screen.ts';
import { compareDevices } from '../../src/parity.ts';
import { Preparer } from '../../src/prepare/prepare.ts';
import { rendererOn } from '../../src/renderer.ts';
import { compareScene, DEVICES, openGpu, pixelAt, renderOn, sharedCpu, sharedGpu } from '../support/devices.ts';
import { flatScene, reds, square, sum } from '../support/flat-scenes.ts';
import { sky, withPictures } from '../support/pictures.ts';
import { colouredRoom, FORM_FACTORS, glowingRoom, matte, meanOf, sealedRoom, twoSquares } from '../support/rooms.ts';

const PATH = { method: 'path', size: [16, 16], samples: 32 };
const FROM_ABOVE = { projection: 'orthographic', height: 0.01, position: [0, 0.5, 0], target: [0, 0, 0] };
const FLOOR = { shape: 'plane', size: [40, 40], material: matte(1) };

const MATERIALS = [
  { model: 'phong', color: 1, specular: 1, shininess: 5 },
  { model: 'blinn', color: 1, specular: 0.5, shininess: 30, mirror: 0.5 },
  { model: 'pbr', color: 1, roughness: 0.3 },
  { model: 'pbr', color: 1, roughness: 1, metallic: 1 },
  { model: 'cook-torrance', metal: 'silver', roughness: 0.5, facets: 'gaussian' },
  { model: 'cook-torrance', color: 1, roughness: 0.4 },
  { model: 'phong', color: 1, specular: 0.5, mirror: 0.7, transmission: 0.8, fresnel: false },
  { model: 'pbr', color: 1, transmission: 1, roughness: 0.6 },
];
/** A ball of each under an even white sky, too far apart in depth to see each other. */
const furnace = flatScene(
  8,
  MATERIALS.map((material, i) => ({ shape: 'sphere', radius: 4, translate: [8 * i - 28, 0, -100 * i], material })),
  { environment: 1, camera: { projection: 'orthographic', height: 8, position: [0, 0, 9], target: [0, 0, 0] } },
);

describe.each(DEVICES)('on the %s', (device) => {
  const draw = (scene, render = {}) => renderOn(device, scene, { ...PATH, ...render });

  test('a closed room shows E / (1 - ρ)', async () => {
    expect(meanOf(await draw(glowingRoom(0.5), { bounces: 64 })) / 2).toBeCloseTo(1, 2);
  });

  test.each(FORM_FACTORS)('%s squares have the known form factor', async (lamp, factor) => {
    expect(meanOf(await draw(twoSquares(lamp), { samples: 128 })) / factor).toBeCloseTo(1, 2);
  });

  test('a sealed room stays black', async () => {
    expect(meanOf(await draw(sealedRoom(), { samples: 8 }))).toBe(0);
  });

  test('a convex matte body under an even sky shows its albedo', async () => {
    const image = await draw(
      flatScene(16, [{ shape: 'sphere', radius: 12, material: matte(0.6) }], { environment: 1 }),
      { samples: 8 },
    );
    expect(Math.max(...reds(image.linear).map((red) => Math.abs(red - 0.6)))).toBeLessThan(1e-5);
  });

  test('a round lamp and a sun in the sky give the light of their solid angles', async () => {
    const lamp = { shape: 'sphere', radius: 0.5, translate: [0, 2, 0], material: matte(0, { emission: 16 }) };
    expect(meanOf(await draw({ camera: FROM_ABOVE, objects: [FLOOR, lamp] }, { samples: 8 }))).toBeCloseTo(1, 2);
    // Four rows of the picture's 128.
    const rim = Math.PI / 32;
    const sunlit = {
      environment: { texture: 'sun' },
      ...withPictures({ sun: sky((_, y) => (y > Math.cos(rim) ? 128 : 0)) }),
    };
    const image = await draw({ camera: FROM_ABOVE, objects: [FLOOR], ...sunlit }, { samples: 16 });
    expect(meanOf(image) / (128 * Math.sin(rim) ** 2)).toBeCloseTo(1, 1);
    expect(Math.min(...reds(image.linear))).toBeGreaterThan(0.8 * meanOf(image));
  });

  test.each([
    [0, 0.04],
    [45, 0.05024],
    [60, 0.089187],
  ])("black glass at %d° reflects Fresnel's %d", async (degrees, share) => {
    const pane = square(99, { rotate: [0, degrees, 0], material: matte(0, { transmission: 1 }) });
    expect(meanOf(await draw(flatScene(2, [pane], { environment: 1 }), { size: [2, 2], samples: 8 }))).toBeCloseTo(
      share,
      5,
    );
  });

  test('a smooth metal of index 0.2 + 3i reflects its known share', async () => {
    const material = { metal: { n: [0.2, 0.2, 0.2], k: [3, 3, 3] }, roughness: 0.2 };
    expect(meanOf(await draw(flatScene(16, [square(99, { material })], { environment: 1 })))).toBeCloseTo(0.923372, 2);
  });

  test('no material gives back more than it gets, and white metal and rough glass give back all', async () => {
    const image = await draw(furnace, { size: [64, 8], samples: 64, bounces: 64 });
    const means = MATERIALS.map((_, ball) => sum(reds(image.linear).filter((_, i) => (i % 64) >> 3 === ball)) / 64);
    expect(Math.max(...means)).toBeLessThan(1.005);
    expect(Math.min(means[2], means[3], means[7])).toBeGreaterThan(0.985);
  });

  test.each(['trace', 'path'])(
    'a slab absorbs by its thickness, for the eye and for a light, by %s',
    async (method) => {
      const material = matte(1, { transmission: 1, ior: 1, attenuation: { color: 0.5, distance: 1 } });
      const slab = { shape: 'box', size: [9, 3, 9], translate: [0, 2.5, 0], material };
      const scene = { lights: [{ type: 'directional', intensity: Math.PI }], objects: [FLOOR, slab] };
      const seenFrom = async (y) =>
        meanOf(
          await draw(
            { ...scene, camera: { ...FROM_ABOVE, position: [0, y, 0] } },
            { method, size: [2, 2], bounces: 2 },
          ),
        );
      expect(await seenFrom(0.5)).toBeCloseTo(1 / 8, 4);
      expect(await seenFrom(9)).toBeCloseTo(1 / 64, 2);
    },
  );

  test.each(['trace', 'path'])(
    'the shadow line of a smooth ball of 12 segments shows no facets, by %s',
    async (method) => {
      const ball = { shape: 'sphere', radius: 16, segments: 12, rotate: [0, 15, 0], material: matte(1) };
      const scene = flatScene(32, [ball], {
        lights: [{ type: 'directional', direction: [-1, 0, -0.1], intensity: Math.PI }],
      });
      const lit = (shadows) => draw(scene, { method, shadows, samples: 4, bounces: 0, size: [32, 32] });
      const [shadowed, bare] = [await lit(true), await lit(false)];
      expect(Math.max(...reds(bare.linear).map((red, i) => red - shadowed.linear[4 * i]))).toBeLessThan(0.03);
    },
  );

  test('the clamp puts out the fireflies of a mirror ball and a tiny lamp, and keeps the direct light', async () => {
    const ball = { shape: 'sphere', radius: 1, translate: [1.2, 1, 0], material: matte(0, { mirror: 1 }) };
    const lamp = { shape: 'sphere', radius: 0.25, translate: [-1, 1.5, 0], material: matte(0, { emission: 200 }) };
    const scene = { camera: FROM_ABOVE, objects: [FLOOR, ball, lamp] };
    const direct = (200 * 0.25 ** 2 * 1.5) / 3.25 ** 1.5;
    const clamped = async (clamp) =>
      reds((await draw(scene, { clamp, size: [48, 48], samples: 2, bounces: 1 })).linear);
    const [wild, tame] = [await clamped(0), await clamped(1)];
    expect(Math.max(...wild)).toBeGreaterThan(10 * direct);
    expect(Math.max(...tame)).toBeLessThan(2.5 * direct);
    expect(sum(tame) / tame.length / direct).toBeCloseTo(1, 1);
  });

  test('a noise budget spends its samples where the noise is', async () => {
    const image = await draw(colouredRoom(), { size: [32, 12], samples: 256, noise: 0.02 });
    expect(image.stats.samples).toBeGreaterThan(32 * 32 * 12);
    expect(image.stats.samples).toBeLessThan((256 * 32 * 12) / 3);
    expect(meanOf(image) / meanOf(await draw(colouredRoom(), { size: [32, 12], samples: 64 }))).toBeCloseTo(1, 1);
  });

  test('a time limit and a signal each end a picture that would take hours', async () => {
    const endless = { size: [64, 64], samples: 65536 };
    const image = await draw(colouredRoom(), { ...endless, timeLimit: 0.01 });
    expect(pixelAt(image, image.linear, 40, 32)[0]).toBeGreaterThan(0.05);
    const control = new AbortController();
    const stop = { signal: control.signal, onProgress: () => control.abort(new Error('enough')) };
    await expect(draw(colouredRoom(), { ...endless, samples: device === 'gpu' ? 65536 : 64, ...stop })).rejects.toThrow(
      'enough',
    );
  });
});

test('error falls at least as fast as one over the root of the samples', async () => {
  const error = async (samples) => {
    const draw = (seed) => renderOn('gpu', colouredRoom(), { ...PATH, size: [24, 24], samples, seed });
    const [a, b] = [await draw(1), await draw(2)];
    return Math.sqrt(sum(reds(a.linear).map((red, i) => (red - b.linear[4 * i]) ** 2)));
  };
  expect((await error(4)) / (await error(64))).toBeGreaterThan(4);
});

test('compare passes, and fails when a BRDF is 3% off', async () => {
  const job = [colouredRoom(), { ...PATH, size: [24, 24], samples: 8 }] as const;
  expect(await compareScene(...job)).toMatchObject({ pass: true });
  const planted = (text) => text.replace('lobes.diffuse *= left;', 'lobes.diffuse *= 1.03 * left;');
  const faulty = await openGpu({}, (shaders) => ({
    ...shaders,
    'common/brdf.wgsl': planted(shaders['common/brdf.wgsl']),
  }));
  expect((await compareDevices(faulty, sharedCpu(), new Preparer().prepare(...job))).comparison.pass).toBe(false);
  faulty.dispose();
});

test('every material passes compare', async () => {
  expect(await compareScene(furnace, { ...PATH, size: [64, 8], bounces: 64 })).toMatchObject({ pass: true });
});

test('paths that run out of steps go on in the next submit, to the same bytes', async () => {
  const hurried = rendererOn(await openGpu({ stepBudget: 150 }));
  for (const samples of [8, 1]) {
    const job = [colouredRoom(), { ...PATH, samples }] as const;
    expect((await hurried.render(...job)).linear).toEqual((await renderOn('gpu', ...job)).linear);
  }
  hurried.dispose();
});

test.each(['raster', 'trace', 'path'])(
  'a draft by %s goes to the canvas before any read-back arrives',
  async (method) => {
    const backend = await sharedGpu();
    const canvas = new TextureCanvas(PATH.size);
    const draw = () =>
      rendererOn(backend)
        .attach(canvas.element)
        .draw(colouredRoom(), { ...PATH, method, samples: 1 });
    await draw();

    const events = [];
    const [read, show] = [backend.gpu.read, Screen.prototype.show];
    onTestFinished(() => void vi.restoreAllMocks());
    vi.spyOn(backend.gpu, 'read').mockImplementation((...args) =>
      read.apply(backend.gpu, args).finally(() => events.push('read')),
    );
    vi.spyOn(Screen.prototype, 'show').mockImplementation(function (target) {
      events.push('shown');
      show.call(this, target);
    });
    await draw();
    expect(events).toEqual(['shown', 'read']);
  },
);

test('a noise target with a wide filter is refused, since it would never end the picture', () => {
  const prepare = () => new Preparer().prepare(colouredRoom(), { ...PATH, noise: 0.01, filter: 'gaussian' });
  expect(prepare).toThrow('noise: needs the box filter, not "gaussian"');
});
