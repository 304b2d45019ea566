import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readNff } from '../../src/formats/nff/nff.ts';
import { transformPoint } from '../../src/geometry/matrix.ts';
import { determinant } from '../../src/geometry/transform.ts';
import { distance, dot, sub } from '../../src/geometry/vec3.ts';
import { describeScene } from '../../src/info.ts';
import { load } from '../../src/load.ts';
import { sceneSchema } from '../../src/scene/schema/scene.ts';
import { pixelAt, renderOn } from '../support/devices.ts';
import {
  atCorners,
  closeTo,
  damaged,
  expectSoundOrRefused,
  readWith,
  signedAreas,
  WAYS_OF_SAVING,
} from './read-model.ts';

const read = (nff) => readWith(readNff, nff);
const VIEW = 'v\nfrom 0 0 5\nat 0 0 0\nup 0 1 0\nangle 90\nhither 0.1\nresolution 5 3\n';
const POLYGONS = `# café
b 0.5 0 1
${VIEW}l 0 0 9
l 1 2 3 1 0.5 0
f 1 0.5 0 0.8 0.25 18 0 0
p 3
0 0 0
1.5 0 0
0 1 0
pp 3 # smooth
0 0 1 1 0 0
1 0 1 0 1 0
0 1 1 0 0 1
`;
const SAMPLE = `${POLYGONS}f 1 1 1 0 0 1 0.9 1.5\ns 1 2 3 0.5\nc\n0 0 0 1\n0 0 2 1\n`;
const point = fc.tuple(...Array(3).fill(fc.integer({ min: -999, max: 999 })));

test('a file opens with its own view, background and lights', async () => {
  expect(await load({ 'a.nff': SAMPLE })).toMatchObject({
    // The centres of three rows span 90°, so their edges span 2 atan(3/2).
    camera: { position: [0, 0, 5], target: [0, 0, 0], up: [0, 1, 0], fov: expect.closeTo(112.62, 2) },
    background: closeTo([0.214, 0, 1]),
    lights: [
      { position: [0, 0, 9], falloff: [1, 0, 0] },
      { position: [1, 2, 3], falloff: [1, 0, 0], color: closeTo([1, 0.214, 0]) },
    ],
    render: { size: [5, 3] },
  });
});

test('a file without lights gets the studio, and a scene file takes only the objects', async () => {
  expect((await load({ 'a.nff': 's 0 0 0 1' })).studio).toBe(true);
  const objects = [{ shape: 'model', file: 'a.nff', translate: [10, 0, 0] }];
  const scene = await load({ 'a.json': JSON.stringify({ objects }), 'a.nff': POLYGONS });
  expect([scene.camera, scene.lights]).toEqual([undefined, undefined]);
  expect(describeScene(scene).bounds).toEqual({ min: [10, 0, 0], max: [11.5, 1, 1] });
});

test('polygons are flat, patches keep their normals, and equal materials share a mesh', async () => {
  const { parts, mesh } = await read(`${POLYGONS}f 1 0.5 0 0.8 0.25 18 0 0 p 3 0 0 0 0 1 0 1 0 0`);
  expect(parts).toHaveLength(1);
  expect(atCorners(mesh, 'normals')).toEqual(
    closeTo([0, 0, 1, 0, 0, 1, 0, 0, 1, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, -1, 0, 0, -1, 0, 0, -1]),
  );
});

test('a concave polygon keeps its area', async () => {
  const areas = signedAreas((await read('p 6 2 0 0 2 1 0 1 1 0 1 2 0 0 2 0 0 0 0')).mesh);
  expect(areas.reduce((sum, area) => sum + Math.abs(area), 0)).toBe(3);
});

test('cones have the written ends and radii, whichever end is wider', async () => {
  const ends = fc.tuple(point, fc.nat(3), point, fc.integer({ min: 1, max: 3 }));
  const property = fc.asyncProperty(ends, async ([a, radiusA, b, radiusB]) => {
    fc.pre(distance(a, b) > 0);
    const [{ mesh, matrix }] = (await read(`c ${[...a, radiusA, ...b, radiusB].join(' ')}`)).parts;
    const { topRadius, capped } = mesh.exact.shape;
    const rims = [
      [0.6, -0.5, 0.8],
      [0.6 * topRadius, 0.5, 0.8 * topRadius],
    ].map((rim) => transformPoint(matrix, rim));
    if (radiusB > radiusA) rims.reverse();
    expect([distance(rims[0], a), distance(rims[1], b)]).toEqual(closeTo([radiusA, radiusB]));
    expect([dot(sub(rims[0], a), sub(b, a)), dot(sub(rims[1], b), sub(b, a))]).toEqual(closeTo([0, 0]));
    expect([capped, determinant(matrix) > 0]).toEqual([false, true]);
  });
  await fc.assert(property, { seed: 1, numRuns: 30 });
});

test('spheres share one exact shape, and so do cones that differ only by rounding', async () => {
  const cones = ['1 0 0 1 0.67', '0.00183195 0 0 1 0.00122741', '1 0 0 1 0.671'].map((rest) => `c 0 0 0 ${rest}\n`);
  const { parts } = await read(`s 0 0 0 1 s 1 2 3 -2 ${cones.join('')}`);
  expect(parts.map(({ mesh }) => parts.findIndex((part) => part.mesh === mesh))).toEqual([0, 0, 2, 2, 4]);
  expect(parts[1].mesh.exact.shape.kind).toBe('sphere');
  expect(transformPoint(parts[1].matrix, [1, 1, 1])).toEqual([3, 4, 5]);
});

test('glass with a negative radius is a bubble', async () => {
  const { parts, materials } = await read('f 1 1 1 0 0 1 1 2 s 0 0 0 2 s 0 0 0 -1');
  expect(parts.map(({ material }) => materials[material].ior)).toEqual([2, 0.5]);
});

test('shapes without area are dropped with a warning', async () => {
  const { parts, warnings } = await read('s 0 0 0 1\ns 0 0 0 0\nc 1 1 1 1 1 1 1 2');
  expect([parts.length, warnings]).toEqual([1, ['model:2: dropped 2 sphere(s) or cone(s) without area']]);
});

test('weights are constants that add, and glass without Kd or Ks still casts every ray', async () => {
  const pane = (fill) =>
    load({ 'a.nff': `b 0 0 1\n${VIEW}l 0 0 9 1 0 0\nf ${fill}\np 4 -99 -90 0 99 -90 0 99 99 0 -99 99 0` });
  const options = { method: 'trace', sampler: 'corners', stats: true };
  const { stats } = await renderOn('cpu', await pane('1 1 1 0 0 1 0.5 1.5'), options);
  expect(stats.rays).toMatchObject({ eyeHits: 24, reflection: 24, refraction: 24, shadow: 24 });

  const image = await renderOn('cpu', await pane('1 0 0 0.5 0.125 10 0.5 1.5'), { method: 'trace', samples: 1 });
  // Red is Kd × (light + ambient) + Ks, and blue is the background times Ks + T. In sRGB, 0.5 is 0.214.
  expect(pixelAt(image, image.linear, 2, 1)).toEqual(closeTo([0.214 * 1.214 + 0.125, 0, 0.625, 1]));
});

test.each(WAYS_OF_SAVING)('reads the same with %s', async (_, save) => {
  expect(await read(save(POLYGONS))).toEqual(await read(POLYGONS));
});

test.each([
  ['s 0 0 0 1\nx 1', 'model:2: "x" is not an entity of NFF'],
  ['\ns 0 0 0\n\n', 'model:2: the file is cut off'],
  ['s 0 0 0\ns 0 0 0 1', 'model:2: "s" is not a number'],
  ['s 0 nan 0 1', 'model:1: a number must be finite'],
  ['p 2 0 0 0 1 1 1', 'model:1: a polygon needs 3 or more vertices'],
  ['p 4000000000', 'the limit is 20,000'],
  ['c 0 0 0 1 0 0 1 -1', 'must not differ in sign'],
  ['f 1 1 1 -1 0 0 0 0', 'model:1: Kd must not be negative'],
  [VIEW.replace('up', 'down'), 'model:4: the view needs "up" here, not "down"'],
  [VIEW.replace('0 0 5', '0 0 0'), 'model:3: "at" must differ from "from"'],
  [VIEW.replace('90', '180'), 'model:5: the angle must lie between'],
  [VIEW.replace('5 3', '5 0'), 'model:7: the resolution must be'],
  ['l 0 0 0\n'.repeat(241), 'model:241: has more than 240 lights'],
  ['nff\nversion 2.0', "Sense8's NFF"],
  [VIEW, 'has no spheres, cones or polygons'],
])('bad input is refused with its place and cause (%#)', async (nff, message) => {
  await expect(read(nff)).rejects.toThrow(message);
});

test('a damaged file gives a sound scene or is refused', async () => {
  const property = fc.asyncProperty(damaged(SAMPLE), async (bytes) => {
    await expectSoundOrRefused(read(bytes).then((model) => sceneSchema.parse(model.stage) && model));
  });
  await fc.assert(property, { seed: 1, numRuns: 100 });
});
