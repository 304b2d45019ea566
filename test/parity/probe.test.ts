import { expect, onTestFinished, test } from 'vitest';
import { describe as describeProbe } from '../../src/cli/probe.ts';
import { Prober } from '../../src/probe/probe.ts';
import { openGpu, pixelAt, renderOn, sharedCpu, sharedGpu } from '../support/devices.ts';
import { flatScene, mesh, square } from '../support/flat-scenes.ts';

const prober = new Prober(async () => ({ gpu: await sharedGpu(), cpu: sharedCpu() }));

/** Checks rows on both devices. */
function expectRows(probed, expected) {
  for (const [label, value] of Object.entries(expected)) {
    const row = probed.rows.find((each) => each.label === label);
    const near = (x) => (typeof x === 'number' ? expect.closeTo(x, 3) : x);
    const wanted = Array.isArray(value) ? value.map(near) : near(value);
    expect({ label, gpu: row?.gpu, cpu: row?.cpu }).toEqual({ label, gpu: wanted, cpu: wanted });
  }
  expect(probed.firstDifference).toBeNull();
}

const matte = (color, keys = {}) => ({ model: 'lambert', color, ...keys });

// Pixel (10, 5) has its centre at (2.5, 2.5), where the weights are 1/2, 1/4 and 1/4.
const lit = flatScene(
  16,
  [
    square(8, { material: matte(0.5) }, -1),
    mesh([-6, -6, 0, -4, -6, 0, -6, -4, 0, 0.5, 0.5, 4, 8.5, 0.5, 4, 0.5, 8.5, 4], {
      name: 'sail',
      uvs: [0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0.5],
      material: matte([0.5, 0.25, 1]),
    }),
  ],
  {
    ambient: 0.1,
    lights: [
      { type: 'directional', name: 'sun', direction: [0, 0, -1], intensity: Math.PI / 2 },
      // At 60 degrees from the normal, and 2 away.
      { type: 'point', position: [2.5 + Math.sqrt(3), 2.5, 5], intensity: 2 * Math.PI, color: [1, 1, 0] },
    ],
  },
);

const SURFACE = {
  object: 'sail (objects[1])',
  triangle: 1,
  depth: 60,
  barycentrics: [0.5, 0.25, 0.25],
  normal: [0, 0, 1],
  uv: [0.25, 0.125],
  'material colour': [0.5, 0.25, 1],
};
const LIGHTS = { 'sun (lights[0])': [0.25, 0.125, 0.5], 'lights[1]': [0.125, 0.0625, 0] };

test.each(['raster', 'trace'])('%s gives a known point, and shares that sum to the pixel', async (method) => {
  const probed = await prober.probe(lit, [10, 5], { method, shadows: method === 'trace' });
  const total = [0.425, 0.2125, 0.6];
  const others = { ambient: [0.05, 0.025, 0.1], emission: [0, 0, 0], 'mirror and glass': [0, 0, 0] };
  expectRows(probed, { ...SURFACE, ...LIGHTS, ...others, sample: total, pixel: [...total, 1] });
  const picture = await renderOn('cpu', lit, { method });
  expect(probed.rows.at(-1).cpu).toEqual(pixelAt(picture, picture.rgba, 10, 5));
});

test('a path gives the same point and lights, and starts at the eye', async () => {
  const probed = await prober.probe(lit, [10, 5], { method: 'path', sampler: 'grid' });
  expectRows(probed, { ...SURFACE, ...LIGHTS });
  expect(probed.rays.map(({ kind }) => kind)).toEqual(['eye', 'shadow', 'shadow', 'reflection']);
});

test('a shadow ray ends on what blocks it, and that light has no share', async () => {
  const probed = await prober.probe(lit, [2, 13], { method: 'trace', shadows: true });
  expect(probed.rays[1]).toMatchObject({ light: 'sun (lights[0])', hit: null });
  const slanted = { ...lit, lights: [{ type: 'directional', direction: [-1, 0, -1] }, lit.lights[1]] };
  const shaded = await prober.probe(slanted, [6, 5], { method: 'trace' });
  expectRows(shaded, { object: 'objects[0]', 'lights[0]': [0, 0, 0] });
  expect(shaded.rays[1]).toMatchObject({
    hit: 'sail (objects[1])',
    to: [3.5, 2.5, 4].map((x) => expect.closeTo(x, 3)),
  });
});

test("a mirror's tree turns a right angle, and brings the wall's light", async () => {
  const mirror = square(4, { name: 'mirror', rotate: [0, 45, 0], material: { color: 0, mirror: 0.5 } });
  const wall = square(8, { name: 'wall', rotate: [0, -90, 0], translate: [7, 0, 0] });
  const probed = await prober.probe(flatScene(16, [mirror, wall]), [8, 7], { method: 'trace' });
  expectRows(probed, { depth: 64.5, 'mirror and glass': [0.5, 0.5, 0.5] });
  const at = (...point) => point.map((x) => expect.closeTo(x, 3));
  expect(probed.rays).toEqual([
    { kind: 'eye', level: 0, from: at(0.5, 0.5, 64), to: at(0.5, 0.5, -0.5), hit: 'mirror (objects[0])' },
    { kind: 'reflection', level: 1, from: at(0.5, 0.5, -0.5), to: at(7, 0.5, -0.5), hit: 'wall (objects[1])' },
  ]);
});

test('the rasteriser tells of the nearest blended surface, in any row of tiles', async () => {
  const veil = (z, color) => square(20, { material: { model: 'unlit', color, opacity: 0.5 } }, z);
  const scene = flatScene(40, [square(20), veil(1, [0, 1, 0]), veil(2, [1, 0, 0])]);
  const behind = { 'mirror and glass, and what is behind': [0.25, 0.5, 0.25] };
  expectRows(await prober.probe(scene, [30, 35]), { object: 'objects[2]', emission: [0.5, 0, 0], ...behind });
});

test("radiosity's solution is a share: a floor under an even sky shows its colour", async () => {
  const scene = flatScene(16, [square(8, { material: matte(0.5) })], { environment: 1 });
  const probed = await prober.probe(scene, [3, 4], { method: 'radiosity', patches: 16 });
  expect(probed.firstDifference).toBeNull();
  const { gpu, cpu } = probed.rows.find(({ label }) => label === 'radiosity');
  for (const share of [gpu, cpu]) expect(share[0]).toBeCloseTo(0.5, 2);
});

test('a fault planted in a shader is marked where it first shows', async () => {
  const gpu = await openGpu({}, (shaders) => ({
    ...shaders,
    'common/lights.wgsl': shaders['common/lights.wgsl'].replace('intensity * strength', 'intensity * strength * 1.2'),
  }));
  onTestFinished(() => gpu.dispose());
  const probed = await new Prober(async () => ({ gpu, cpu: sharedCpu() })).probe(lit, [10, 5], { method: 'trace' });
  expect(probed.firstDifference).toBe('lights[1]');
  const differing = probed.rows.filter(({ differs }) => differs).map(({ label }) => label);
  expect(differing).toEqual(['lights[1]', 'sample', 'pixel', 'displayed']);
  expect(describeProbe(probed)).toMatch(/lights\[1\] +0\.15 0\.075 0 +0\.125 0\.0625 0 +<- first difference/);
});
