import { describe, expect, test } from 'vitest';
import { compareScene, DEVICES, pixelAt, renderOn } from '../support/devices.ts';
import { flatScene, reds, square } from '../support/flat-scenes.ts';

const MATTE = { model: 'lambert', color: 1 };
const SIDE = 72;

/** Things on a floor that is far larger than they are. */
const stillLife = (light) => ({
  camera: { position: [1, 5, 4], target: [0, 0, 0] },
  lights: [light],
  objects: [
    { shape: 'plane', size: [500, 500], material: MATTE },
    { shape: 'sphere', radius: 0.6, segments: 24, translate: [-0.9, 0.6, 0], material: MATTE },
    { shape: 'box', translate: [0.9, 0.5, -0.3], rotate: [0, 25, 0], material: { ...MATTE, doubleSided: false } },
  ],
  render: { size: [SIDE, SIDE], samples: 1 },
});

describe.each([
  { type: 'directional', direction: [1, -1, 0.4], intensity: 3 },
  { type: 'directional', direction: [1, -0.15, 0.4], intensity: 9 },
  { type: 'spot', position: [-3, 4, -2], direction: [3, -4, 2], angle: 30, intensity: 80 },
  { type: 'point', position: [0, 0.8, 0.3], intensity: 3 },
])('%j', (light) => {
  test('passes compare', async () => {
    expect(await compareScene(stillLife(light))).toMatchObject({ pass: true });
  });

  test('agrees with traced shadows a pixel from their edges, so there is no acne and no gap', async () => {
    const draw = async (render) => reds((await renderOn('gpu', stillLife(light), render)).linear);
    const [mapped, traced, bare] = [await draw({}), await draw({ method: 'trace' }), await draw({ shadows: false })];
    const isDark = (i) => traced[i] <= bare[i] / 2;
    const around = [-1, 0, 1].flatMap((y) => [-1, 0, 1].map((x) => y * SIDE + x));
    const away = [...traced.keys()].filter((i) => around.every((step) => isDark(i + step) === isDark(i)));
    expect(away.filter((i) => isDark(i) && bare[i] > 0.01).length).toBeGreaterThan(50);
    expect(away.filter((i) => Math.abs(mapped[i] - traced[i]) > 0.02)).toEqual([]);
  });
});

test.each(DEVICES)('a half-opaque sheet casts half a shadow, and a light may cast none, on the %s', async (device) => {
  const objects = [
    square(16, { material: MATTE }),
    square(4, { material: { ...MATTE, opacity: 0.5 }, translate: [-9, 0, 9] }),
  ];
  const shade = async (shadows) => {
    const lights = [{ type: 'directional', direction: [1, 0, -1], intensity: Math.PI * Math.SQRT2, shadows }];
    const image = await renderOn(device, flatScene(32, objects, { lights }));
    return [14, 15, 16, 17, 26].map((x) => pixelAt(image, image.linear, x, 16)[0].toFixed(4)).join(' ');
  };
  expect(await shade(true)).toBe('0.5000 0.5000 0.5000 0.5000 1.0000');
  expect(await shade(false)).toBe('1.0000 1.0000 1.0000 1.0000 1.0000');
});

test('a lone box that is seen from inside keeps the sun out, on the cpu', async () => {
  const scene = {
    camera: { position: [0, 0.2, 0.5], target: [0, -1, 0] },
    lights: [{ type: 'directional', direction: [0.2, -1, 0.1], intensity: 3 }],
    objects: [{ shape: 'box', size: [4, 2, 4], material: MATTE }],
  };
  const brightest = async (shadows) =>
    Math.max(...reds((await renderOn('cpu', scene, { size: [16, 16], shadows })).linear));
  expect([await brightest(true), await brightest(false)]).toEqual([0, expect.closeTo(3 / Math.PI / Math.sqrt(1.05))]);
});
