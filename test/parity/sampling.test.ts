import { describe, expect, test } from 'vitest';
import { rendererOn } from '../../src/renderer.ts';
import { compareScene, DEVICES, openGpu, pixelAt, renderOn } from '../support/devices.ts';
import { distinct, flatScene, grid, mesh, reds, square, sum, unlit } from '../support/flat-scenes.ts';

const SAMPLERS = ['sobol', 'grid', 'jitter', 'gaussian', 'poisson', 'corners', 'adaptive'];
const FILTERS = ['box', 'triangle', 'cone', 'gaussian', 'mitchell', 'lanczos'];
/** One large triangle and many tiny ones. */
const SHAPES = [
  mesh([-21, -13, 0, 20, -19, 0, 3, 17, 0]),
  grid(9, 5, { rotate: [0, 0, 20], translate: [-9, 9, 1], material: unlit(0.3) }),
];

test.each([
  ...SAMPLERS.map((sampler) => ({ sampler })),
  ...FILTERS.slice(1).map((filter) => ({ filter })),
  { sampler: 'poisson', filter: 'mitchell', method: 'trace' },
  { sampler: 'adaptive', filter: 'cone', method: 'trace' },
])('%j passes compare', async (render) => {
  expect(await compareScene(flatScene(48, SHAPES), { samples: 6, ...render })).toMatchObject({ differing: 0 });
});

test('bands with aprons join without a seam', async () => {
  const banded = rendererOn(await openGpu({ bandPixels: 64 * 16 }));
  for (const render of [{ filter: 'lanczos', sampler: 'adaptive' }, { sampler: 'corners' }]) {
    const job = [flatScene(48, SHAPES), { samples: 4, ...render }] as const;
    expect((await banded.render(...job)).linear).toEqual((await renderOn('gpu', ...job)).linear);
  }
  banded.dispose();
});

describe.each(DEVICES)('on the %s', (device) => {
  test.each(FILTERS)('%s leaves a flat colour as it is, up to the borders', async (filter) => {
    const image = await renderOn(device, flatScene(8, [square(9, { material: unlit(0.4) })]), { filter, samples: 6 });
    expect(distinct(reds(image.linear).map((red) => Math.round(1e5 * red)))).toEqual([40000]);
  });

  test('the cone gives a strip one pixel wide its known profile', async () => {
    const strip = square(20, { scale: [1, 1 / 40, 1], translate: [0, 0.5, 0] });
    const image = await renderOn(device, flatScene(8, [strip]), { filter: 'cone', samples: 64 });
    expect([2, 3, 4].map((y) => pixelAt(image, image.linear, 4, y)[0])).toEqual(
      [0.1101, 0.7799, 0.1101].map((value) => expect.closeTo(value, 2)),
    );
  });

  test('corners cost one ray each, and a pixel is the mean of four', async () => {
    const speck = square(0.1, { translate: [1, 1, 0] });
    const image = await renderOn(device, flatScene(64, [speck]), { sampler: 'corners', method: 'trace', stats: true });
    expect(image.stats.rays).toMatchObject({ eye: 65 * 65, eyeHits: 1 });
    expect(reds(image.linear).filter(Boolean)).toEqual([0.25, 0.25, 0.25, 0.25]);
  });

  test('adaptive sampling gives the full picture for far fewer rays', async () => {
    const draw = (sampler) =>
      renderOn(device, flatScene(64, [SHAPES[0]]), { sampler, samples: 16, method: 'trace', stats: true });
    const [adaptive, full] = [await draw('adaptive'), await draw('sobol')];
    expect(sum(reds(adaptive.linear))).toBeCloseTo(sum(reds(full.linear)), 0);
    expect(adaptive.stats.rays.eye).toBeLessThan(full.stats.rays.eye / 4);
  });

  test('an edge over a transparent background keeps its colour', async () => {
    const scene = flatScene(48, [{ ...SHAPES[0], material: unlit([1, 0.5, 0]) }], { background: 'transparent' });
    const { rgba } = await renderOn(device, scene, { filter: 'gaussian', samples: 4 });
    const seen = reds(rgba).flatMap((_, i) => (rgba[4 * i + 3] > 0 ? [rgba.slice(4 * i, 4 * i + 4)] : []));
    expect(distinct(seen.map((pixel) => pixel[3])).length).toBeGreaterThan(50);
    expect(new Set(seen.map((pixel) => pixel.slice(0, 3).join()))).toEqual(new Set(['255,188,0']));
  });
});
