import { describe, expect, test } from 'vitest';
import { DEVICES, pixelAt, renderOn } from '../support/devices.ts';
import { flatScene, square } from '../support/flat-scenes.ts';
import { sky, withPictures } from '../support/pictures.ts';

const { PI } = Math;
const PICTURES = withPictures({ even: sky(() => 1), above: sky((_, y) => (y > 0 ? 2 : 0)), right: sky((x) => 1 + x) });

describe.each(DEVICES)('on the %s', (device) => {
  const seen = async (object, keys) => [
    ...(await renderOn(device, flatScene(1, [object], { ...PICTURES, ...keys }))).linear,
  ];
  const headOn = (material) =>
    seen(square(4, { material }), { lights: [{ type: 'directional', direction: [0, 0, -1] }] });

  test('a Beckmann metal seen and lit along its normal gives F / (4π m²)', async () => {
    const metal = { n: [0.2, 1.5, 1], k: [3, 0, 0] };
    const expected = [0.923372, 0.04, 0].map((facing) => expect.closeTo(facing / (4 * PI * 0.25 ** 2), 4));
    expect((await headOn({ metal, roughness: 0.5 })).slice(0, 3)).toEqual(expected);
  });

  test('gold is yellow, copper is red, and silver is nearly white', async () => {
    const tints = [];
    for (const metal of ['gold', 'copper', 'silver']) {
      const [r, g, b] = await headOn({ metal, facets: 'gaussian' });
      tints.push([g / r, b / r]);
    }
    expect(tints).toEqual(
      [
        [0.8, 0.35],
        [0.65, 0.55],
        [0.98, 0.93],
      ].map((tint) => tint.map((x) => expect.closeTo(x, 1))),
    );
  });

  test("a glTF plastic along its normal gives the specification's value", async () => {
    const [red] = await headOn({ model: 'pbr', color: 0.5, roughness: 0.5 });
    expect(red).toBeCloseTo((0.96 * 0.5) / PI + 0.04 / (4 * PI * 0.25 ** 2), 2);
  });

  test('a white surface under even light is white, however rough or metallic', async () => {
    for (const [roughness, metallic, tilt] of [
      [0.1, 1, 0],
      [1, 1, 60],
      [0.5, 0, 80],
      [0.3, 0.5, 30],
    ]) {
      const object = square(4, { material: { color: 1, roughness, metallic }, rotate: [tilt, 0, 0] });
      expect((await seen(object, { environment: { texture: 'even' } }))[0]).toBeCloseTo(1, 2);
    }
  });

  test('half a sky lights a matte surface by (1 + cos) / 2', async () => {
    for (const tilt of [0, 60, 90, 135]) {
      const object = { shape: 'plane', size: [99, 99], material: { model: 'lambert', color: 1 }, rotate: [tilt, 0, 0] };
      const camera = { position: [0, Math.cos((tilt * PI) / 180), Math.sin((tilt * PI) / 180)], target: [0, 0, 0] };
      const [red] = await seen(object, { camera, environment: { texture: 'above' } });
      expect(Math.abs(red - 1 - Math.cos((tilt * PI) / 180))).toBeLessThan(0.01);
    }
  });

  test('a panorama shows behind the scene, with its middle toward -z, and turns', async () => {
    const toward = async (target, keys = {}) => {
      const scene = {
        ...PICTURES,
        camera: { position: [0, 0, 0], target },
        environment: { texture: 'right', ...keys },
      };
      const image = await renderOn(device, scene, { size: [1, 1] });
      return pixelAt(image, image.linear, 0, 0)[0];
    };
    expect(await toward([1, 0, 0], { intensity: 3 })).toBeCloseTo(6, 1);
    expect(await toward([0, 0, -1])).toBeCloseTo(1, 2);
    expect(await toward([0, 0, -1], { rotation: 90 })).toBeCloseTo(2, 2);
  });
});
