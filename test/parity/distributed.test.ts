import { describe, expect, test } from 'vitest';
import { compareScene, DEVICES, renderOn } from '../support/devices.ts';
import { flatScene, reds, square, sum, unlit } from '../support/flat-scenes.ts';
import { matte } from '../support/rooms.ts';

/** The mean of each column. */
function profileOf({ width, height, linear }) {
  return Array.from({ length: width }, (_, x) => sum(reds(linear).filter((_, i) => i % width === x)) / height);
}

/** The share of a disk that lies to the left of a line, this many radii right of its centre. */
const diskLeftOf = (x) =>
  Math.abs(x) >= 1 ? Number(x > 0) : 0.5 + (Math.asin(x) + x * Math.sqrt(1 - x * x)) / Math.PI;
const worst = (values, expected) => Math.max(...values.map((value, x) => Math.abs(value - expected(x - 7.5))));

const TRACE = { method: 'trace', size: [16, 16], samples: 32 };
/** White where x is positive. */
const halfPlane = (z, keys = {}) => square(500, { translate: [500, 0, z], ...keys });

describe.each(DEVICES)('on the %s', (device) => {
  const draw = async (scene, render = {}) => profileOf(await renderOn(device, scene, { ...TRACE, ...render }));

  test('a thin lens blurs an edge by its disk, and not at the focus', async () => {
    const camera = (focus) => ({ position: [0, 0, 8], target: [0, 0, 0], fov: 90, aperture: 10, focus });
    expect(
      worst(await draw(flatScene(16, [halfPlane(0)], { camera: camera(16) })), (x) => diskLeftOf(x / 5)),
    ).toBeLessThan(0.03);
    expect(worst(await draw(flatScene(16, [halfPlane(0)], { camera: camera(8) })), (x) => Number(x > 0))).toBe(0);
  });

  test("a sun's penumbra is the share of its disk that shows", async () => {
    const lights = [
      { type: 'directional', direction: [0, 0, -1], intensity: Math.PI, spread: (Math.atan(0.05) * 180) / Math.PI },
    ];
    const scene = flatScene(16, [square(9, { material: matte(1) }), halfPlane(100)], { lights });
    expect(worst(await draw(scene), (x) => diskLeftOf(-x / 5))).toBeLessThan(0.03);
  });

  test("a square lamp's penumbra is a ramp", async () => {
    const lamp = square(6, {
      translate: [0, 0, 400],
      rotate: [180, 0, 0],
      material: matte(0, { emission: (Math.PI * 400 * 400) / 144 }),
    });
    const scene = flatScene(16, [square(9, { material: matte(1) }), halfPlane(200), lamp]);
    expect(worst(await draw(scene), (x) => Math.min(Math.max(0.5 - x / 12, 0), 1))).toBeLessThan(0.03);
  });

  // GGX's slopes along one axis have the distribution (1 + s / √(α² + s²)) / 2.
  const ggxLeftOf = (slope) => (1 + slope / Math.hypot(0.2 ** 2, slope)) / 2;

  test('a rough mirror blurs an edge by twice its slopes', async () => {
    const mirror = square(9, { material: matte(0, { mirror: 1, roughness: 0.2 }) });
    expect(worst(await draw(flatScene(16, [mirror, halfPlane(70)])), (x) => ggxLeftOf(x / 140))).toBeLessThan(0.03);
  });

  test('frosted glass blurs an edge by a third of them', async () => {
    const pane = square(9, { material: matte(1, { transmission: 1, roughness: 0.2 }) });
    const scene = flatScene(16, [pane, halfPlane(-300)]);
    expect(worst(await draw(scene), (x) => 0.96 * ggxLeftOf(x / 100))).toBeLessThan(0.03);
  });

  test.each(['raster', 'trace', 'path'])('a moving edge leaves a ramp, by %s', async (method) => {
    const scene = flatScene(16, [halfPlane(0, { velocity: [-20, 0, 0] })]);
    expect(
      worst(await draw(scene, { method, samples: 128, time: -0.2, shutter: 0.5 }), (x) =>
        Math.min(Math.max((x + 6) / 10, 0), 1),
      ),
    ).toBeLessThan(0.03);
  });

  test('red glass casts a red shadow', async () => {
    const glass = square(9, { translate: [0, 0, 100], material: matte([1, 0.25, 0], { transmission: 1 }) });
    const lights = [{ type: 'directional', direction: [0, 0, -1], intensity: Math.PI }];
    const { linear } = await renderOn(device, flatScene(2, [square(9, { material: matte(1) }), glass], { lights }), {
      method: 'trace',
    });
    expect([...linear.slice(0, 3)]).toEqual([0.96, 0.24, 0].map((value) => expect.closeTo(value, 5)));
  });
});

test('all five effects together pass compare', async () => {
  const scene = {
    camera: { position: [0, 2, 5], target: [0, 0.5, 0], aperture: 0.1 },
    objects: [
      { shape: 'plane', size: [9, 9], material: { metallic: 0.5, roughness: 0.2 } },
      {
        shape: 'sphere',
        radius: 0.6,
        translate: [-0.7, 0.6, 0],
        material: { color: 1, transmission: 1, roughness: 0.2 },
      },
      { shape: 'box', translate: [0.8, 0.5, 0], spin: [0, 90, 0], material: unlit([1, 0.3, 0]) },
      { shape: 'plane', translate: [0, 4, 0], rotate: [180, 0, 0], material: { emission: 8 } },
    ],
  };
  expect(await compareScene(scene, { method: 'trace', size: [40, 30], samples: 8, shutter: 0.2 })).toMatchObject({
    pass: true,
  });
});
