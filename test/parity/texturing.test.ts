import { describe, expect, test } from 'vitest';
import { boundOf, ellipseOf } from '../../src/cpu/common/ewa.ts';
import { hasAlikeMaps } from '../../src/gpu/material-features.ts';
import { Preparer } from '../../src/prepare/prepare.ts';
import { compareScene, DEVICES, renderOn } from '../support/devices.ts';
import { flatScene, reds, square, sum, unlit } from '../support/flat-scenes.ts';
import { UPRIGHT_UVS, withPictures } from '../support/pictures.ts';
import { CUBE, everyTexture, PICTURES } from '../support/textured.ts';

const linear = (texture, keys = {}) => ({ texture, colorSpace: 'linear', ...keys });
const tile = (color, keys = {}) => square(4, { uvs: UPRIGHT_UVS, material: unlit(color), ...keys });
const solid = (name, keys = {}) => ({ solid: name, between: [0, 1], ...keys });
const matte = (bump, keys = {}) => tile(1, { material: { model: 'lambert', color: 1, bump }, ...keys });
const mirror = (reflection, rotate) => ({
  shape: 'plane',
  size: [7, 7],
  rotate,
  material: { model: 'lambert', color: 0, mirror: 1, reflection },
});
const slope = { texture: 'ramp', wrap: 'clamp', height: (4 * 255) / 256 };
const FACING = [
  [90, 55, 0],
  [90, -55, 0],
  [35, 0, 0],
  [145, 0, 0],
  [90, 0, 0],
];

/** Each fills a cell of 8 x 8 pixels, so that one shader serves them all. */
const CASES = {
  // Its first pixel covers the middle 2 x 2 texels.
  middle: tile(linear('counting', { filter: 'summed-area', scale: [4, 4], offset: [0.25, 0.25] })),
  ...Object.fromEntries(
    ['trilinear', 'summed-area', 'ewa'].flatMap((filter) => [
      [`far ${filter}`, tile({ texture: 'checks', filter, scale: [0.37, 0.9], rotation: 20 })],
      [`farther ${filter}`, tile({ texture: 'checks', filter, scale: [7.3, 50] })],
      [`slant ${filter}`, tile({ texture: 'stripes', filter, scale: [0.25, 2] })],
    ]),
  ),
  planar: tile(linear('corners', { projection: 'planar', filter: 'nearest' }), { uvs: undefined }),
  box: {
    shape: 'box',
    size: [8, 8, 8],
    rotate: [0, 90, 0],
    material: unlit(linear('corners', { projection: 'box', filter: 'nearest' })),
  },
  sphere: { shape: 'sphere', radius: 4, material: unlit(linear('ramp', { projection: 'sphere' })) },
  label: {
    shape: 'cylinder',
    radius: 4,
    height: 8,
    material: unlit({ texture: 'face0', projection: 'cylinder', arc: 60, band: [0.25, 0.75], base: 0.25, factor: 8 }),
  },
  checks: tile(solid('checks', { size: 2 })),
  shape: { shape: 'box', size: [8, 8, 8], material: unlit(solid('checks', { size: 2 })) },
  ...Object.fromEntries(
    ['checks', 'wood', 'marble', 'noise'].map((name) => [`fine ${name}`, tile(solid(name, { size: 0.013 }))]),
  ),
  whole: tile(solid('marble', { size: 9 })),
  // The same points of space, on other triangles with other bounds.
  pieces: {
    shape: 'group',
    children: [
      [-4, -4, 0, 4, -4, 0, -4, 4, 0],
      [4, -4, 0, 4, 4, 0, -4, 4, 0, 90, 0, 0, 90, 0, 0, 90, 0, 0],
    ].map((positions) => ({ shape: 'mesh', positions, material: unlit(solid('marble', { size: 9 })) })),
  },
  cut: tile(1, { material: unlit(1, { opacity: solid('checks', { size: 4 }), alphaCutoff: 0.5 }) }),
  bump: matte(slope),
  grown: square(1, {
    uvs: UPRIGHT_UVS,
    scale: 4,
    material: { model: 'lambert', color: 1, bump: { ...slope, height: slope.height / 4 } },
  }),
  ...Object.fromEntries(FACING.map((rotate, i) => [`cube ${i}`, mirror({ cube: CUBE }, rotate)])),
  panorama: mirror({ texture: 'face3', intensity: 1.5 }, [90, 0, 0]),
};

test('O17: the ellipse of a sheared pixel', () => {
  const ellipse = ellipseOf([2, 0], [1, 3]);
  expect([...ellipse, boundOf(ellipse)]).toEqual([9, -6, 5, 36]);
});

describe.each(DEVICES)('texturing on the %s', (device) => {
  const names = Object.keys(CASES);
  const objects = Object.values(CASES).map((object, i) => ({
    ...object,
    translate: [8 * (i % 6) - 20, 20 - 8 * Math.floor(i / 6), 0],
  }));
  const lights = [{ type: 'directional', direction: [0.6, 0, -0.8], intensity: Math.PI }];
  let drawn: Promise<number[]> | undefined;
  async function cell(name: string) {
    drawn ??= renderOn(device, flatScene(48, objects, { ...PICTURES, lights })).then((image) => reds(image.linear));
    const [all, i] = [await drawn, names.indexOf(name)];
    return Array.from({ length: 64 }, (_, p) => all[48 * (8 * Math.floor(i / 6) + (p >> 3)) + 8 * (i % 6) + (p & 7)]);
  }
  const expectCell = async (name, valueAt: (x: number, y: number) => number, digits = 3) =>
    expect(await cell(name)).toEqual(
      Array.from({ length: 64 }, (_, p) => expect.closeTo(valueAt(p & 7, p >> 3), digits)),
    );

  test('O17: the middle of a table of 1 to 16 sums to 34', async () => {
    expect(4 * 255 * (await cell('middle'))[0]).toBeCloseTo(34, 2);
  });

  test.each(['trilinear', 'summed-area', 'ewa'])('%s makes a one-texel chequer 0.5 from afar', async (filter) => {
    await expectCell(`far ${filter}`, () => 0.5, 2);
    await expectCell(`farther ${filter}`, () => 0.5, 2);
  });

  test('stripes seen at a slant keep their contrast under summed-area and ewa', async () => {
    const contrast = async (filter) => (await cell(`slant ${filter}`))[5] - (await cell(`slant ${filter}`))[1];
    expect(await contrast('trilinear')).toBeCloseTo(0, 2);
    expect(await contrast('summed-area')).toBeCloseTo(1, 2);
    expect(await contrast('ewa')).toBeCloseTo(1, 2);
  });

  test.each(['planar', 'box'])('a %s projection lays a picture upright over the bounds', (name) =>
    expectCell(name, (x, y) => ((x >> 2) + 2 * (y >> 2)) / 3),
  );

  test("a sphere's u is the longitude", async () => {
    const longitude = Math.asin(1.5 / Math.sqrt(16 - 0.25));
    expect((await cell('sphere'))[8 * 3 + 5]).toBeCloseTo(0.5 + longitude / (2 * Math.PI), 2);
  });

  test('the base shows around a label', () =>
    expectCell('label', (x, y) => (Math.max(Math.abs(x - 3.5), Math.abs(y - 3.5)) < 2 ? 1 : 0.25), 1));

  test.each(['checks', 'shape'])("%s: a solid is in the object's units, even on a border between checks", (name) =>
    expectCell(name, (x, y) => ((x >> 1) + (y >> 1)) % 2),
  );

  test.each([
    ['checks', 0.5],
    ['wood', 0.5],
    ['marble', 35 / 128],
    ['noise', 0.5],
  ])('%s finer than a pixel is its mean', (name, mean) => expectCell(`fine ${name}`, () => mean, 2));

  test('a solid has no seam between meshes', async () => {
    const whole = await cell('whole');
    expect(Math.max(...whole) - Math.min(...whole)).toBeGreaterThan(0.3);
    await expectCell('pieces', (x, y) => whole[x + 8 * y]);
  });

  test('a solid cuts holes', async () => {
    expect(sum(await cell('cut'))).toBe(32);
  });

  test.each(['bump', 'grown'])('O22: a slope of 0.5 has the normal (-0.447214, 0, 0.894427): %s', async (name) => {
    expect((await cell(name))[27]).toBeCloseTo(0.6 * 0.447214 + 0.8 * 0.894427, 2);
  });

  test('a mirror shows the face of the cube that it reflects, or its panorama', async () => {
    for (const i of FACING.keys()) expect((await cell(`cube ${i}`))[27]).toBeCloseTo((i + 1) / 8, 3);
    expect((await cell('panorama'))[27]).toBeCloseTo(0.75, 3);
  });
});

describe('maps that lie alike', () => {
  const blobs = (keys = {}) => ({ texture: 'blobs', scale: [7, 2], wrap: ['mirror', 'repeat'], ...keys });
  const maps = { color: blobs(), roughness: blobs({ channel: 'g' }), normal: { ...blobs(), texture: 'copy' } };
  const pictures = { ...PICTURES.assets.pictures, copy: { ...PICTURES.assets.pictures.blobs } };
  const ball = (material, i) => ({
    shape: 'sphere',
    radius: 15,
    material,
    translate: [32 * (i % 2) - 16, 32 * (i >> 1) - 16, 0],
  });
  const sceneOf = (...materials) =>
    flatScene(64, materials.map(ball), {
      ...withPictures(pictures),
      lights: [{ type: 'directional', direction: [-1, -1, -2] }],
    });
  function areAlike(scene) {
    const { materials, textures } = new Preparer().prepare(scene);
    return hasAlikeMaps(materials, textures);
  }

  test('share their taps, and the devices agree', async () => {
    const scene = sceneOf(maps, {}, { color: { texture: 'stripes' } }, { metallic: { texture: 'corners' } });
    expect(areAlike(scene)).toBe(true);
    expect(await compareScene(scene)).toMatchObject({ pass: true });
  });

  test.each([
    { texture: 'stripes' },
    { uvSet: 1 },
    { wrap: 'clamp' },
    { offset: [0.5, 0] },
    { filter: 'nearest' },
    { colorSpace: 'srgb' },
  ])('do not if one has %j', (keys) =>
    expect(areAlike(sceneOf({ ...maps, occlusion: blobs({ texture: 'copy', ...keys }) }))).toBe(false),
  );
});

test('the devices agree on every kind of texture, by raster', async () => {
  expect(await compareScene(everyTexture(), { method: 'raster' })).toMatchObject({ pass: true });
});

test.each([
  [{ color: { solid: 'noise', octaves: 9 } }, /color\.octaves.*at least 1 and at most 8, not 9/],
  [{ roughness: { solid: 'wood', between: [0, 2] } }, /between\[1\].*at least 0 and at most 1, not 2/],
  [{ color: { solid: 'marbel' } }, /did you mean "marble"/],
  [{ color: { texture: 'ramp', arc: 400 } }, /arc.*at least 1 and at most 360, not 400/],
  [{ color: { texture: 'ramp', band: [0.7, 0.2] } }, /band.*must rise/],
  [{ color: { texture: 'ramp', arc: 90 } }, /color\.arc: needs a "projection" of "sphere" or "cylinder"/],
  [{ color: { texture: 'ramp', projection: 'planar', facing: 90 } }, /color\.facing: needs a "projection" of/],
  [{ color: { texture: 'ramp', band: [0.2, 0.7] } }, /color\.band: needs a "projection"$/],
  [{ bump: { solid: 'dimples', count: 0 } }, /bump\.count.*at least 1 and at most 1000/],
  [{ reflection: { cube: CUBE.slice(1) } }, /cube.*must have 6 entries, not 5/],
  [{ mask: ['1010', '0101', '1010', '012'] }, /mask\[3\].*four zeros and ones/],
])('%j is refused', (material, message) => {
  expect(() => new Preparer().prepare(flatScene(8, [square(4, { material })], PICTURES))).toThrow(message);
});

test('a mask has the cell (x, y) in bit x + 4y', () => {
  const material = { mask: ['0100', '0000', '0000', '1000'] };
  expect(new Preparer().prepare(flatScene(8, [square(4, { material })])).materials[0].mask).toBe(2 + 2 ** 12);
});
