import { afterAll, describe, expect, test } from 'vitest';
import { CLUSTER } from '../../src/geometry/clusters.ts';
import { rendererOn } from '../../src/renderer.ts';
import { openGpu, renderOn } from '../support/devices.ts';
import { flatScene, grid, reds, unlit } from '../support/flat-scenes.ts';

const IDS = { render: { show: 'id' } };
const ONE_SIDED = unlit(1, { doubleSided: false });

describe.each([true, false])('culling clusters, with software kernels %s', (software) => {
  const opening = openGpu({ software, batchTriangles: 300 }).then(rendererOn);
  afterAll(async () => (await opening).dispose());
  const render = async (scene) => (await opening).render(scene, { stats: true });

  test('what earlier batches hide is skipped, and no more', async () => {
    const sheet = (half, translate) => ({ ...grid(half, 12), translate, material: ONE_SIDED });
    // The first lies behind the third, the second pokes out by a pixel, and the last ties with it and loses.
    const objects = [sheet(4, [0, 0, -2]), sheet(4, [5, 0, -1]), sheet(8, [0, 0, 0]), sheet(4, [0, 0, 0])];
    const scene = flatScene(32, objects, IDS);
    const ids = reds((await render(scene)).linear);
    expect([1, 2, 3, 4].map((id) => ids.filter((shown) => shown === id).length)).toEqual([0, 8, 256, 0]);

    const blind = (shaders) => ({
      ...shaders,
      'raster/cull.wgsl': shaders['raster/cull.wgsl'].replace('.nearness > bitcast<u32>(nearness)', '.nearness >= 0u'),
    });
    const faulty = rendererOn(await openGpu({ software, batchTriangles: 300 }, blind));
    expect(reds((await faulty.render(scene).finally(() => faulty.dispose())).linear)).not.toContain(2);
  });

  test('a fine sheet behind a coarse one is never set up', async () => {
    const behind = (z) => [grid(16, 1, { material: ONE_SIDED }), grid(8, 16, { translate: [0, 0, z] })];
    const mostShown = async (z) => (await render(flatScene(32, behind(z), IDS))).stats.peak.shownClusters;
    expect(await mostShown(1)).toBeGreaterThan(1);
    expect(await mostShown(-1)).toBe(1);
  });
});

describe('a closed surface with its back faces culled', () => {
  // Flat shading keeps all of a torus's facets.
  const ring = (keys = {}) => ({ shape: 'torus', material: ONE_SIDED, rotate: [50, 20, 0], ...keys });
  const sceneOf = (object, camera = {}) => ({
    camera: { position: [0, 0, 4], target: [0, 0, 0], ...camera },
    objects: [object],
    render: { size: [96, 96], samples: 1, shading: 'flat', show: 'cost' },
  });
  const NEAR = { position: [0.2, 0.1, 0.1], target: [1, 0, 0], fov: 120, near: 0.01 };

  test.each([
    ['in perspective', {}, {}],
    ['mirrored', { scale: [-1, 1, 1] }, {}],
    ['stretched', { scale: [1, 6, 0.2] }, {}],
    ['all but flat', { scale: [1, 1e-5, 1] }, {}],
    ['from within its hole', {}, NEAR],
    ['in an oblique view', {}, { projection: 'orthographic', height: 4, oblique: [1.5, -0.7] }],
    ['tiny', { scale: 1e-9 }, { position: [0, 0, 4e-9] }],
    ['far from the origin', { translate: [1e5, 0, 0] }, { position: [1e5, 0, 4], target: [1e5, 0, 0] }],
  ])('loses no front face %s', async (_, keys, camera) => {
    const scene = sceneOf(ring(keys), camera);
    const [gpu, twin] = [reds((await renderOn('gpu', scene)).linear), reds((await renderOn('cpu', scene)).linear)];
    expect(twin.filter(Boolean).length).toBeGreaterThan(100);
    expect(gpu).toEqual(twin);
  });

  test('has clusters that face away, unless both sides are drawn', async () => {
    const statsOf = async (object) => (await renderOn('gpu', sceneOf(object), { stats: true })).stats;
    const [one, both] = [await statsOf(ring()), await statsOf(ring({ material: unlit() }))];
    expect(both.peak.shownClusters).toBe(Math.ceil(both.triangles / CLUSTER));
    expect(one.peak.shownClusters).toBeLessThan(0.9 * both.peak.shownClusters);
  });
});
