import { beforeAll, describe, expect, test } from 'vitest';
import { describeScene } from '../../src/info.ts';
import { loadSolids } from '../../src/prepare/csg.ts';
import { compareScene, DEVICES, renderOn } from '../support/devices.ts';

const csg = (operation, ...children) => ({ shape: 'csg', operation, children });
const box = (keys = {}) => ({ shape: 'box', ...keys });
const ball = (keys = {}) => ({ shape: 'sphere', ...keys });
const TRACE = { method: 'trace', samples: 1 } as const;
const FROM_ABOVE = { projection: 'orthographic', position: [0, 5, 0], target: [0, 0, 0], up: [0, 0, -1] } as const;
const SADDLE = { shape: 'quadric', coefficients: [-0.3, 0, 0.2, 0, 0, 0.25, 0, 1, 0, 0] };
const NONE = Number.NaN;

/** Shapes, each with the height of its top over a point at radius r. */
const CASES = [
  [ball(), (r) => Math.sqrt(1 - r * r)],
  [{ shape: 'torus', radius: 0.7, tube: 0.3 }, (r) => Math.sqrt(0.09 - (r - 0.7) ** 2)],
  [{ shape: 'cone' }, (r) => (r < 1 ? 1 - 2 * r : NONE)],
  [SADDLE, (_, x, z) => (Math.max(x * x, z * z) < 1 ? 0.3 * x * x - 0.2 * z * z - 0.25 * x * z : NONE)],
  [{ shape: 'quadric', coefficients: [1, 0, 1, 0, 0, 0, 0, -1, 0, 0], capped: false }, (r) => (r < 1 ? r * r : NONE)],
  [
    csg('difference', { shape: 'cylinder' }, ball({ radius: 0.8, translate: [0, 1, 0], material: { color: 0.3 } })),
    (r) => (r < 0.8 ? 1 - Math.sqrt(0.64 - r * r) : r < 1 ? 1 : NONE),
  ],
  // The hole's ends lie in the disc's.
  [
    csg('difference', { shape: 'cylinder', height: 0.6 }, box({ size: [0.9, 0.6, 0.9], scale: [-1, 1, 1] })),
    (r, x, z) => (r < 1 && Math.max(Math.abs(x), Math.abs(z)) > 0.45 ? 0.3 : NONE),
  ],
  [csg('difference', ball(), ball()), () => NONE],
  [
    csg('intersection', SADDLE, csg('union', ball(), { shape: 'torus', radius: 0.5 })),
    (r, x, z) => {
      const [y, half] = [0.3 * x * x - 0.2 * z * z - 0.25 * x * z, Math.sqrt(1 - r * r)];
      return y > -half ? Math.min(y, half) : NONE;
    },
  ],
] as const;

/** Each case has a square of CELL pixels and 2.2 units. */
const CELL = 24;
const ROW = {
  camera: { ...FROM_ABOVE, height: 2.2 },
  objects: CASES.map(([object], i) => ({ ...object, translate: [2.2 * (i - (CASES.length - 1) / 2), 0, 0] })),
};
const size = [CELL * CASES.length, CELL] as const;
const pixels = Array.from({ length: size[0] * size[1] }, (_, i) => i);
const caseOf = (pixel) => Math.floor((pixel % size[0]) / CELL);

const TILTED = { ...ROW, objects: ROW.objects.map((object) => ({ ...object, rotate: [50, 25, 10], scale: 0.7 })) };

beforeAll(() => loadSolids(ROW));

describe.each(DEVICES)('on the %s', (device) => {
  const depthAlong = async (position, target, objects) =>
    (
      await renderOn(
        device,
        { camera: { position, target, near: 1e-3 }, objects },
        { ...TRACE, show: 'depth', size: [1, 1] },
      )
    ).linear[0];

  test('the diagonal ray meets the unit sphere at 0.422650 and 1.577350', async () => {
    expect((await depthAlong([1, 1, 1], [0, 0, 0], [ball()])) / Math.sqrt(3)).toBeCloseTo(0.42265, 5);
    expect(1 + (await depthAlong([0, 0, 0], [-1, -1, -1], [ball()])) / Math.sqrt(3)).toBeCloseTo(1.57735, 5);
  });

  test('depths are those of the closed forms', async () => {
    const { linear } = await renderOn(device, ROW, { ...TRACE, show: 'depth', size });
    const wrong = pixels.filter((pixel) => {
      const [x, z] = [pixel % CELL, Math.floor(pixel / size[0])].map((step) => 2.2 * ((step + 0.5) / CELL - 0.5));
      const height = CASES[caseOf(pixel)][1](Math.hypot(x, z), x, z);
      return Number.isNaN(height) ? linear[4 * pixel] !== 0 : !(Math.abs(5 - height - linear[4 * pixel]) < 1e-4);
    });
    expect(wrong.map(caseOf)).toEqual([]);
  });

  // The first three have coarser meshes at this size, which keep their outlines but not their normals there.
  test.each([
    ['uv', 0],
    ['albedo', 0],
    ['normal', 3],
  ])('raster and trace show the same %s', async (show, first) => {
    const traced = await renderOn(device, TILTED, { ...TRACE, show, size });
    const drawn = await renderOn(device, TILTED, { method: 'raster', samples: 1, show, size });
    const differs = (pixel) =>
      [0, 1, 2, 3].some((k) => Math.abs(traced.linear[4 * pixel + k] - drawn.linear[4 * pixel + k]) > 0.04);
    const counts = CASES.map((_, i) => pixels.filter((pixel) => caseOf(pixel) === i && differs(pixel)).length);
    // A pixel's centre may fall between a facet's edge and the true outline.
    expect(Math.max(...counts.slice(first)), `${counts}`).toBeLessThanOrEqual(4);
  });

  test('a lens thinner than its facets is still traced', async () => {
    const turned = { rotate: [41, 13, 29] };
    const lens = csg(
      'intersection',
      ball({ ...turned, translate: [0, 0.9999, 0] }),
      ball({ ...turned, translate: [0, -0.9999, 0] }),
    );
    expect(describeScene({ objects: [lens] }).triangles).toBe(1);
    expect(await depthAlong([0, 1, 0], [0, 0, 0], [lens])).toBeCloseTo(0.9999, 5);
  });

  test("a glass slab cut from a solid shifts a ray as Snell's law says", async () => {
    const glass = { model: 'lambert', color: 1, transmission: 1, ior: 1.5 };
    const slab = {
      ...csg('difference', box({ size: [9, 2, 9] }), box({ size: [9, 2, 9], translate: [0, 1, 0] })),
      material: glass,
    };
    const lamp = { model: 'lambert', color: 0, emission: 1 };
    const spot = {
      shape: 'plane',
      size: [0.02, 0.02],
      translate: [1 + Math.tan(Math.asin(Math.SQRT1_2 / 1.5)), -2, 0],
      material: lamp,
    };
    const scene = {
      camera: { position: [-2, 2, 0], target: [0, 0, 0] },
      background: 0,
      lights: [],
      objects: [slab, spot],
    };
    // At 45°, each face reflects 0.05024.
    expect((await renderOn(device, scene, { ...TRACE, size: [1, 1] })).linear[0]).toBeCloseTo((1 - 0.05024) ** 2, 3);
  });
});

test('the devices agree on lit solids', async () => {
  expect(await compareScene(TILTED, { ...TRACE, size })).toMatchObject({ pass: true });
});
