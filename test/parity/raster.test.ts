import { describe, expect, test } from 'vitest';
import { TextureCanvas } from '../../bench/canvas.ts';
import { load } from '../../src/load.ts';
import { rendererOn } from '../../src/renderer.ts';
import { DEVICES, openGpu, pixelAt, renderOn, sharedGpu } from '../support/devices.ts';
import { distinct, flatScene, grid, mesh, reds, seededRandom, square, sum, unlit } from '../support/flat-scenes.ts';

describe.each(DEVICES)('the rasteriser on the %s', (device) => {
  const shown = async (show, scene) => reds((await renderOn(device, scene, { show })).linear);

  test.each([
    ['two large triangles', square(15.5)],
    ['tiny triangles', grid(15.5, 31)],
  ])('%s with edges through pixel centres cover each once, by the top-left rule', async (_, object) => {
    const expected = Array.from({ length: 32 * 32 }, (_, i) => Number(i % 32 < 31 && i < 31 * 32));
    expect(await shown('cost', flatScene(32, [object]))).toEqual(expected);
  });

  test('a floor that runs behind the camera fills the lower half once', async () => {
    const camera = { position: [0, 1, 0], target: [0, 1, -1], fov: 90 };
    const cost = await shown('cost', flatScene(32, [{ shape: 'plane', size: [2000, 2000] }], { camera }));
    expect(cost).toEqual(cost.map((_, i) => Number(i >= 16 * 32)));
  });

  test.each([0, 0.3])('a floor at the height of the eye, %d, is seen edge on and covers nothing', async (y) => {
    const camera = { position: [0.74, y, 3], target: [0, 1, 0] };
    const floor = { shape: 'plane', size: [20, 20], translate: [0, y, 0] };
    expect(sum(await shown('cost', flatScene(192, [floor], { camera })))).toBe(0);
  });

  test('a floor of a thousand kilometres shows to an eye that looks down from a metre', async () => {
    const camera = { position: [0, 1, 0], target: [0, 0, -1] };
    const cost = await shown('cost', flatScene(32, [{ shape: 'plane', size: [1e6, 1e6] }], { camera }));
    expect(distinct(cost)).toEqual([1]);
  });

  test('near and far cut a slope where they are told to', async () => {
    const scene = flatScene(16, [mesh([-8, -99, 8, 8, 0, -8, -8, 99, 8])]);
    const cost = await shown('cost', { ...scene, camera: { ...scene.camera, near: 60, far: 66 } });
    expect(cost.slice(8 * 16, 9 * 16).join('')).toBe('0000111111000000');
  });

  test('a dense mesh shrunk to 10 pixels stays whole', async () => {
    const cost = await shown('cost', flatScene(16, [grid(5, 100)]));
    expect([distinct(cost), sum(cost)]).toEqual([[0, 1], 100]);
  });

  test('2000 triangles that fill the picture are all drawn', async () => {
    const positions = Array.from({ length: 2000 }, (_, i) => [-99, -99, i / 99, 99, -99, i / 99, 0, 99, i / 99]);
    expect(distinct(await shown('cost', flatScene(32, [mesh(positions.flat())])))).toEqual([2000]);
  });

  test('2000 small triangles over one tile are all drawn', async () => {
    const positions = Array.from({ length: 2000 }, (_, i) => [-9, -9, i / 99, 19, -9, i / 99, -9, 19, i / 99]);
    expect(distinct(await shown('cost', flatScene(8, [mesh(positions.flat())])))).toEqual([2000]);
  });

  test('a model at map coordinates draws as it does at the origin', async () => {
    const at = (x: number) => {
      const camera = { position: [x + 4.3, 3.1, 9], target: [x, 0, 0] };
      return flatScene(32, [mesh([x - 2.51, -2.5, 0, x + 2.47, -2.5, 0, x + 0.03, 2.5, 0])], { camera });
    };
    const near = await shown('id', at(0));
    expect(sum(near)).toBeGreaterThan(50);
    expect(await shown('id', at(1e6))).toEqual(near);
  });

  test('plates 0.1 mm apart in a 10 m model do not fight', async () => {
    const camera = { position: [3, 2, 12], target: [0, 0, 0], fov: 20 };
    expect(distinct(await shown('id', flatScene(32, [square(5), square(5, {}, 1e-4)], { camera })))).toEqual([2]);
  });

  test('of two equal surfaces the first shows', async () => {
    expect(distinct(await shown('id', flatScene(8, [square(9), square(9)])))).toEqual([1]);
  });

  test.each([1e5, 1e-5])('a model scaled by %d is framed whole', async (scale) => {
    const scaled = (scale: number) => flatScene(32, [{ shape: 'box', scale }], { camera: undefined });
    const plain = await shown('id', scaled(1));
    expect(sum(plain)).toBeGreaterThan(200);
    expect(await shown('id', scaled(scale))).toEqual(plain);
  });

  test.each([4, 30])('back faces of half-width %d are culled, and mirroring keeps the front', async (half) => {
    const material = unlit(1, { doubleSided: false });
    const covered = async (keys) => sum(await shown('cost', flatScene(64, [square(half, { material, ...keys })])));
    expect(await covered({})).toBe(4 * half * half);
    expect(await covered({ scale: [-1, 1, 1] })).toBe(4 * half * half);
    expect(await covered({ rotate: [0, 180, 0] })).toBe(0);
  });

  test('a face of no area leaves its neighbour a good normal', async () => {
    const obj = 'v -9 -9 0\nv 9 -9 0\nv 0 9 0\nf 1 1 2\nf 1 2 3\n';
    const { objects, assets } = await load(new File([obj], 'sliver.obj'));
    const image = await renderOn(device, flatScene(16, objects, { assets }), { show: 'normal' });
    expect(image.linear.every(Number.isFinite)).toBe(true);
    expect(pixelAt(image, image.linear, 8, 12)).toEqual([0, 0, 1, 1].map((x) => expect.closeTo(x, 4)));
  });

  test('four samples measure an edge in quarters', async () => {
    for (const quarters of [1, 2, 3]) {
      const scene = flatScene(1, [square(4, { translate: [quarters / 4 - 4.5, 0, 0] })], { background: 'transparent' });
      expect([...(await renderOn(device, scene, { samples: 4 })).linear]).toEqual(Array(4).fill(quarters / 4));
    }
  });

  describe('masks', () => {
    const masked = (objects, keys = {}) => flatScene(4, objects, { ...keys, render: { transparency: 'mask' } });
    const veil = (opacity: number, color = 1, z = 0) => square(9, { material: unlit(color, { opacity }) }, z);

    test('keep round(16a) of 16 pixels', async () => {
      for (const opacity of [0, 0.05, 0.3, 0.5, 0.8, 0.99]) {
        expect(sum(await shown('color', masked([veil(opacity)])))).toBe(Math.round(16 * opacity));
      }
    });

    test('of two 50% objects leave a quarter of the background', async () => {
      expect(sum(await shown('color', masked([veil(0.5, 0), veil(0.5, 0, 1)], { background: 1 })))).toBe(4);
    });

    test.each([16, 80])('give the blend at %d samples', async (samples) => {
      const image = await renderOn(device, masked([veil(5 / 16)]), { samples });
      for (const red of reds(image.linear)) expect(red).toBeCloseTo(5 / 16, 5);
    });
  });
});

/** Triangles with corners on the subpixel grid, each up to `reach` pixels from a point of a 64-pixel picture. */
function randomTriangles(reach: number, count: number) {
  const random = seededRandom(count);
  const positions: number[] = [];
  for (let i = 0; i < count; i++) {
    // Half of them lie on a coarse grid, so that their edges run through samples.
    const steps = i % 2 ? 256 : 2;
    const centre = [random(), random()].map((x) => 64 * x - 32);
    for (let corner = 0; corner < 3; corner++) {
      positions.push(...centre.map((x) => Math.round((x + reach * (2 * random() - 1)) * steps) / steps), i / count);
    }
  }
  return mesh(positions);
}

test.each([
  [0.7, 4000],
  [5, 1000],
  [40, 200],
  [900, 100],
  [12000, 101],
])('coverage is identical on both devices for triangles that reach %d pixels', async (reach, count) => {
  const scene = flatScene(64, [randomTriangles(reach, count)]);
  const [gpu, cpu] = await Promise.all(DEVICES.map((device) => renderOn(device, scene, { show: 'cost' })));
  expect(sum(reds(cpu.linear))).toBeGreaterThan(200);
  expect(reds(gpu.linear)).toEqual(reds(cpu.linear));
});

test.each([
  ['bands and overflowing lists', { bandPixels: 1, listLimit: 150 }],
  ['overflowing lists on hardware', { bandPixels: 1, listLimit: 150, software: false }],
  ['the kernels for hardware', { software: false }],
])('%s give the same bytes', async (_, options) => {
  const objects = [2, 12, 50].map((reach, i) => ({
    ...randomTriangles(reach, 100 + i),
    translate: [0, 0, -2 * i],
    material: unlit([i / 2, 1 - i / 2, 0.5]),
  }));
  const scene = flatScene(64, objects, { render: { samples: 4 } });
  const renderer = rendererOn(await openGpu(options));
  const image = await renderer.render(scene).finally(() => renderer.dispose());
  expect(image.rgba).toEqual((await renderOn('gpu', scene)).rgba);
  if ('listLimit' in options) expect(image.stats.batches).toBeGreaterThan(4);
});

test.each([
  ['one sample', { samples: 1 }, 0.2],
  ['a tone map and four samples', { samples: 4, toneMap: 'aces', exposure: 1 }, [0.1, 0, 0.6]],
])('what goes straight to a canvas, with %s, has the bytes of the picture', async (_, render, background) => {
  const objects = [2, 50].map((reach, i) => ({ ...randomTriangles(reach, 20 + i), material: unlit([i, 0.7, 0.3]) }));
  const scene = flatScene(64, objects, { background, render });
  const canvas = new TextureCanvas([64, 64]);
  const renderer = rendererOn(await openGpu({ bandPixels: 1 })).attach(canvas.element);
  await renderer.draw(scene);
  const bytes = await canvas.read().finally(() => renderer.dispose());
  expect([...bytes]).toEqual([...(await renderOn('gpu', scene)).rgba]);
});

test.each(['raster', 'trace'])('the kernels for hardware and software light a scene alike by %s', async (method) => {
  const scene = {
    lights: [{ type: 'point', position: [2, 4, 3], intensity: 60 }],
    objects: [
      { shape: 'torus', material: { model: 'blinn', color: [0.8, 0.3, 0.1] } },
      { shape: 'box', translate: [0, 0, -1], material: { model: 'blinn', color: [0.1, 0.3, 0.8] } },
      { shape: 'plane', size: [6, 6], translate: [0, -0.6, 0], material: { model: 'blinn' } },
    ],
    render: { method, size: [48, 32], shadowSize: 64 },
  };
  const renderer = rendererOn(await openGpu({ software: !(await sharedGpu()).gpu.options.software }));
  const image = await renderer.render(scene).finally(() => renderer.dispose());
  expect(distinct([...image.rgba]).length).toBeGreaterThan(100);
  expect(image.rgba).toEqual((await renderOn('gpu', scene)).rgba);
});

test('a moved camera or a changed colour compiles nothing', async () => {
  const { kernels } = (await sharedGpu()).gpu;
  const before = await renderOn('gpu', flatScene(8, [square(2)]));
  const { compiled } = kernels;
  const camera = { position: [1, 2, 9] };
  const after = await renderOn('gpu', flatScene(8, [square(2, { material: unlit(0.3) })], { camera }));
  expect(after.rgba).not.toEqual(before.rgba);
  expect(kernels.compiled).toBe(compiled);
});

test('a dispatch that is folded into rows of workgroups misses nothing', async () => {
  // The picture's 16 tiles take 64 workgroups, which like those of any band need no folding; its fragments take 256.
  const fold = (shaders) => ({ ...shaders, 'common/grid.wgsl': shaders['common/grid.wgsl'].replace('65535u', '65u') });
  const renderer = rendererOn(await openGpu({ software: false }, fold));
  const image = await renderer.render(flatScene(64, [grid(32, 16)]), { samples: 4 }).finally(() => renderer.dispose());
  expect(distinct(reds(image.linear))).toEqual([1]);
});
