import { describe, expect, test } from 'vitest';
import { rendererOn } from '../../src/renderer.ts';
import { openGpu, renderOn } from '../support/devices.ts';
import { distinct, flatScene, mesh, reds, seededRandom, square, unlit } from '../support/flat-scenes.ts';
import { RENDERERS } from '../support/pictures.ts';

const random = seededRandom(1);
const LAYERS = Array.from({ length: 100 }, (_, i) => ({ z: -i / 4, color: random(), opacity: 0.01 + 0.04 * random() }));
const shuffled = LAYERS.map((layer) => ({ layer, place: random() })).sort((a, b) => a.place - b.place);
const STACK = shuffled.map(({ layer: { z, color, opacity } }) =>
  square(40, { material: unlit(color, { opacity }) }, z),
);

describe.each(RENDERERS)('blending on the %s, by %s', (device, method) => {
  const draw = async (side, objects, keys = {}) =>
    reds((await renderOn(device, flatScene(side, objects, keys), { method })).linear);

  test('a hundred shuffled layers give the closed form', async () => {
    const expected = LAYERS.reduceRight((behind, { color, opacity }) => behind + opacity * (color - behind), 0.5);
    for (const red of await draw(2, STACK, { background: 0.5 })) expect(red).toBeCloseTo(expected, 5);
  });

  test('crossing surfaces of one mesh are ordered at each pixel', async () => {
    const slanted = (tilt) => [-2, -2, -tilt, 2, -2, tilt, 2, 2, tilt, -2, -2, -tilt, 2, 2, tilt, -2, 2, -tilt];
    const colors = [...Array(18).fill(1), ...Array(18).fill(0)];
    const crossing = mesh([...slanted(1), ...slanted(-1)], { colors, material: unlit(1, { opacity: 0.5 }) });
    expect(await draw(2, [crossing])).toEqual([0.25, 0.5, 0.25, 0.5].map((red) => expect.closeTo(red, 6)));
  });

  test('a diagonal through pixel centres is blended once, and what lies behind a solid surface not at all', async () => {
    const veil = (half, z) => square(half, { material: unlit(1, { opacity: 0.5 }) }, z);
    for (const half of [2, 64])
      expect(distinct(await draw(4, [veil(half, 1), square(9, { material: unlit(0) }), veil(9, -1)]))).toEqual([0.5]);
  });

  test('a sheet of glass lets through what Fresnel leaves', async () => {
    const sheet = square(9, { material: { model: 'lambert', color: 1, transmission: 1, thin: true } }, 1);
    expect((await draw(1, [sheet, square(9)]))[0]).toBeCloseTo(0.96, 5);
  });
});

test.each(['gpu', 'cpu'] as const)(
  'a blended surface casts as much shadow as it is opaque, on the %s',
  async (device) => {
    const objects = [
      square(1, { material: { model: 'lambert', color: 1 } }),
      square(1, { material: unlit(1, { opacity: 0.3 }), translate: [3, 0, 4] }),
    ];
    const lights = [{ type: 'directional', direction: [-3, 0, -4], intensity: Math.PI }];
    expect((await renderOn(device, flatScene(1, objects, { lights }), { method: 'trace' })).linear[0]).toBeCloseTo(
      0.8 * 0.7,
      4,
    );
  },
);

test('blended fragments that do not fit are drawn region by region, to the same picture', async () => {
  const scene = flatScene(20, STACK);
  const renderer = rendererOn(await openGpu({ listLimit: 1800 }));
  const cramped = await renderer.render(scene).finally(() => renderer.dispose());
  expect(cramped.linear).toEqual((await renderOn('gpu', scene)).linear);
});
