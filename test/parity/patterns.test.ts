import { describe, expect, test } from 'vitest';
import { Preparer } from '../../src/prepare/prepare.ts';
import { checkScene } from '../../src/scene/validate.ts';
import { compareScene, DEVICES, pixelAt, renderOn, sharedGpu } from '../support/devices.ts';
import { flatScene, square, unlit } from '../support/flat-scenes.ts';

const UVS = [0, 1, 1, 1, 1, 0, 0, 0];
const matte = (keys) => ({ model: 'lambert', color: 1, ...keys });
const wave = (k) => ({ formula: 'level', let: { level: 'k + t' }, parameters: { k } });

/** Each material lies on a square of 8 pixels. It is read at x = 1.5, y = 2.5, where u = 11/16 and v = 3/16. */
const casesWith = (k) => [
  [unlit(1, { color: { formula: ['x / 4', 'y / 4', 'u + v'] } }), [0.375, 0.625, 0.875]],
  [unlit(1, { color: { formula: ['-x', '7', 'mod(floor(x) + floor(y), 2) / 2'] } }), [0, 1, 0.5]],
  // The square lies on the jump, and is read from behind.
  [unlit(1, { color: { formula: '0.75 + floor(z) / 2' } }), [0.25, 0.25, 0.25]],
  [unlit(1, { color: wave(k) }), [k, k, k]],
  [matte({ color: 0, emission: { formula: '2y' } }), [5, 5, 5]],
  // A slope of 3/4 turns the normal by an angle whose cosine is 4/5.
  [matte({ bump: { formula: 'x^2 / 4' } }), [0.8, 0.8, 0.8]],
  [matte({ bump: { formula: '0.3x + 2.4u - 3.6v', strength: 1 } }), [0.8, 0.8, 0.8]],
  [{ color: { formula: 0.8 }, specular: { formula: 0.6 }, shininess: { formula: '10y' } }],
  [{ color: 0.8, specular: 0.6, shininess: 25 }],
];

function sceneWith(k) {
  const objects = casesWith(k).map(([material], i) =>
    square(4, { material, uvs: UVS, translate: [8 * (i % 3) - 8, 8 - 8 * Math.floor(i / 3), 0] }),
  );
  return flatScene(24, objects, { lights: [{ type: 'directional', direction: [0, 0, -1], intensity: Math.PI }] });
}

const colorOf = (image, i) => pixelAt(image, image.linear, 8 * (i % 3) + 5, 8 * Math.floor(i / 3) + 1).slice(0, 3);
const near = (color) => color.map((x) => expect.closeTo(x, 3));

describe.each(DEVICES)('on the %s', (device) => {
  test('formulas give colours, numbers and slopes', async () => {
    const image = await renderOn(device, sceneWith(0.25));
    for (const [i, [, color]] of casesWith(0.25).entries()) if (color) expect(colorOf(image, i)).toEqual(near(color));
    expect(colorOf(image, 7)).toEqual(near(colorOf(image, 8)));
  });

  test('a new parameter or time changes the picture, and compiles nothing', async () => {
    const { kernels } = (await sharedGpu()).gpu;
    await renderOn(device, sceneWith(0.25));
    const before = kernels.compiled;
    expect(colorOf(await renderOn(device, sceneWith(0)), 3)).toEqual(near([0, 0, 0]));
    expect(colorOf(await renderOn(device, sceneWith(0.5), { time: 0.125 }), 3)).toEqual(near([0.625, 0.625, 0.625]));
    expect(kernels.compiled).toBe(before);
  });
});

test('an open shutter averages a formula of t', async () => {
  const image = await renderOn('cpu', sceneWith(0.25), { shutter: 0.5, samples: 8, filter: 'box' });
  expect(colorOf(image, 3)).toEqual(near([0.5, 0.5, 0.5]));
});

test('materials that do not use the time stay as they are', () => {
  const [preparer, scene] = [new Preparer(), flatScene(8, [square(4, { material: { color: { formula: 'x' } } })])];
  const later = preparer.prepare(scene, { time: 1, shutter: 1, samples: 4 });
  expect(later.materials).toBe(preparer.prepare(scene).materials);
  expect(later.moments).toBeUndefined();
});

test('the devices agree on traced spheres', async () => {
  const objects = [
    { color: { formula: ['fract(x / 5)', 'u', 'v'] }, bump: { formula: '0.3 * sin(x) * cos(8pi * v)' } },
    { roughness: { formula: '0.6 + y / 40' }, metallic: { formula: 'v' } },
    { opacity: { formula: '0.5 + sin(y)' }, alphaCutoff: 0.5 },
    { mirror: { formula: 'u' }, transmission: { formula: 'v' }, ior: { formula: '1.3 + x / 100' } },
  ].map((material, i) => ({
    shape: 'sphere',
    radius: 11,
    material,
    translate: [24 * (i & 1) - 12, 24 * (i >> 1) - 12, 0],
  }));
  const lights = [{ type: 'directional', direction: [-1, -1, -2], intensity: 3 }];
  expect(await compareScene(flatScene(48, objects, { lights }), { method: 'trace' })).toMatchObject({ pass: true });
});

test.each([
  [
    { materials: { a: { color: { formula: ['x', 'y + w', 1] } } } },
    /materials\.a\.color\.formula\[1\].*\n {4}y \+ w\n {8}\^/,
  ],
  [{ objects: [{ shape: 'box', material: { bump: { formula: 'r', let: { r: '(' } } } }] }, /material\.bump\.let\.r/],
  [{ materials: { a: { roughness: { formula: [1, 1, 1] } } } }, /roughness\.formula.*must be a formula/],
  [{ materials: { a: { color: { formula: ['x', 'y'] } } } }, /color\.formula.*3 entries/],
])('a fault is found when the scene is checked: %j', (keys, message) => {
  expect(() => checkScene({ version: 1, ...keys })).toThrow(message);
});
