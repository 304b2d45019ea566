import { describe, expect, test } from 'vitest';
import { srgbToLinear } from '../../src/image/srgb.ts';
import { renderOn } from '../support/devices.ts';
import { flatScene, reds, square, sum, unlit } from '../support/flat-scenes.ts';
import { grey, painted, RENDERERS, UPRIGHT_UVS, withPictures } from '../support/pictures.ts';

const PICTURES = withPictures({
  corners: painted(2, 2, (x, y) => grey(85 * (x + 2 * y))),
  pair: painted(2, 1, (x) => grey(255 * x)),
  checks: painted(75, 60, (x, y) => grey(255 * ((x + y) % 2))),
  holes: painted(2, 1, (x) => grey(255, 255 * x)),
  tilted: painted(1, 1, () => [204, 179, 230, 255]),
});

const expectClose = (found: number[], expected: number[], digits = 3) =>
  expect(found).toEqual(expected.map((value) => expect.closeTo(value, digits)));

describe.each(RENDERERS)('textures on the %s, by %s', (device, method) => {
  const draw = async (side, objects, keys = {}) =>
    reds((await renderOn(device, flatScene(side, objects, { ...PICTURES, ...keys }), { method })).linear);
  const shown = (side, color, keys = {}) =>
    draw(side, [square(side / 2, { uvs: UPRIGHT_UVS, material: unlit(color), ...keys })]);

  test('lie upright, and are decoded from sRGB unless they are linear', async () => {
    expectClose(await shown(2, { texture: 'corners' }), [0, 1 / 3, 2 / 3, 1].map(srgbToLinear));
    expectClose(await shown(2, { texture: 'corners', colorSpace: 'linear', factor: 0.3 }), [0, 0.1, 0.2, 0.3]);
  });

  test('are filtered in linear light, and wrap as asked', async () => {
    const row = async (keys) => (await shown(4, { texture: 'pair', ...keys })).slice(0, 4);
    expectClose(await row({ wrap: 'clamp' }), [0, 0.25, 0.75, 1]);
    expectClose(await row({}), [0.25, 0.25, 0.75, 0.75]);
    expectClose(await row({ filter: 'nearest', scale: [2, 1] }), [0, 1, 0, 1]);
    expectClose(await row({ filter: 'nearest', scale: [2, 1], wrap: 'mirror' }), [0, 1, 1, 0]);
    expectClose(await row({ filter: 'nearest', offset: [0.25, 0] }), [0, 1, 1, 0]);
  });

  test('turn as in glTF', async () => {
    expectClose(await shown(2, { texture: 'corners', colorSpace: 'linear', rotation: 90 }), [2 / 3, 0, 1, 1 / 3]);
  });

  test('a one-texel chequer of odd size is mid grey from afar', async () => {
    expectClose(await shown(3, { texture: 'checks' }), Array(9).fill(0.5), 2);
  });

  test('a hundred of mixed sizes each keep their own texels', async () => {
    const pictures = Array.from({ length: 100 }, (_, i) =>
      painted(1 + ((i * 37) % 300), 1 + ((i * 91) % 200), () => grey(i)),
    );
    const objects = pictures.map((_, i) => {
      const material = unlit({ texture: String(i), colorSpace: 'linear' });
      return square(0.5, { uvs: UPRIGHT_UVS, material, translate: [(i % 10) - 4.5, 4.5 - Math.floor(i / 10), 0] });
    });
    expectClose(
      await draw(10, objects, withPictures({ ...pictures })),
      pictures.map((_, i) => i / 255),
    );
  });

  test('a cutoff makes holes, through which lower instances show', async () => {
    const material = unlit(1, { opacity: { texture: 'holes', wrap: 'clamp' }, alphaCutoff: 0.5 });
    const objects = [square(99, { material: unlit(0.25) }, -1), square(32, { uvs: UPRIGHT_UVS, material })];
    const found = await draw(64, objects);
    expect([found[31], found[32], sum(found)]).toEqual([0.25, 1, 64 * 32 * 1.25]);
  });

  test('a normal map has red right and green up, whatever the tangents lack', async () => {
    const material = { model: 'lambert', color: 1, normal: { texture: 'tilted' } };
    const normal = [204, 179, 230].map((byte) => (2 * byte) / 255 - 1);
    const lights = [{ type: 'directional', direction: [-1, -2, -2], intensity: Math.PI }];
    const expected = (normal[0] + 2 * normal[1] + 2 * normal[2]) / 3 / Math.hypot(...normal);
    const positions = new Float32Array(square(1).positions);
    for (const tangent of [undefined, [1, 0, 0, 1], [0, 0, 0, 1]]) {
      const tangents = tangent && new Float32Array(Array(4).fill(tangent).flat());
      const mesh = {
        positions,
        indices: new Uint32Array(square(1).indices),
        uvs: new Float32Array(UPRIGHT_UVS),
        tangents,
      };
      const models = { quad: { parts: [{ mesh, material: 'm' }], materials: { m: material } } };
      const keys = { lights, assets: { ...PICTURES.assets, models } };
      expectClose(await draw(1, [{ shape: 'model', file: 'quad' }], keys), [expected]);
    }
  });

  test('a normal map leaves flat a face on which its UVs lie in a line', async () => {
    const material = { model: 'lambert', color: 1, normal: { texture: 'tilted', rotation: 25 } };
    const lights = [{ type: 'directional', direction: [-1, -2, -2], intensity: Math.PI }];
    const uvs = [0, 0, 0.1, 0.3, 0.7, 2.1, 0.3, 0.9];
    expectClose(await draw(2, [square(1, { uvs, material })], { lights }), Array(4).fill(2 / 3));
  });
});

test.each(['gpu', 'cpu'] as const)(
  'a picture seen in a mirror is filtered for the whole way, on the %s',
  async (device) => {
    const mirror = square(9, { material: { model: 'lambert', mirror: 1 } });
    const behindTheEye = square(2, { uvs: UPRIGHT_UVS, material: unlit({ texture: 'checks' }) }, 70);
    const image = await renderOn(device, flatScene(3, [mirror, behindTheEye], PICTURES), { method: 'trace' });
    expectClose(reds(image.linear), Array(9).fill(0.5), 2);
  },
);
