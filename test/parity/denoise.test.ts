import { describe, expect, onTestFinished, test, vi } from 'vitest';
import type { Film } from '../../src/image/image.ts';
import type { Scene } from '../../src/scene/scene.ts';
import { pathSettings } from '../../src/scene/schema/path-settings.ts';
import { compareScene, DEVICES, openGpu, renderOn, sharedCpu, sharedGpu } from '../support/devices.ts';

type Paint = (x: number, y: number) => number | number[];

const SIDE = 48;

function filmOf(paint: Paint, width = SIDE, height = SIDE): Film {
  const linear = new Float32Array(4 * width * height).fill(1);
  for (let i = 0; i < width * height; i++) {
    const value = paint(i % width, Math.floor(i / width));
    linear.set(typeof value === 'number' ? [value, value, value] : value, 4 * i);
  }
  return { width, height, linear };
}

/** Multiplies by a factor with a mean of 1 and a deviation of 0.25. */
function noisy(paint: (x: number, y: number) => number): Paint {
  let state = 1;
  const random = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  return (x, y) => paint(x, y) * (0.25 + (random() + random() + random()) / 2);
}

const grey = () => 0.5;
const facing = () => [0, 0, 1];
const redAt = ({ width, linear }: Film, x: number, y: number) => linear[4 * (y * width + x)];
const meanOf = (values: number[]) => values.reduce((sum, value) => sum + value) / values.length;
const reds = ({ linear }: Film) => [...linear.filter((_, i) => i % 4 === 0)];
const columnOf = (film: Film, x: number) => meanOf(reds(film).filter((_, i) => i % film.width === x));
const largestDifference = (a: Film, b: Film) => Math.max(...a.linear.map((value, i) => Math.abs(value - b.linear[i])));

function errorOf(film: Film, truth: Film) {
  const right = reds(truth);
  return Math.sqrt(meanOf(reds(film).map((value, i) => (value - right[i]) ** 2)));
}

const ROOM: Scene = {
  camera: { position: [0, 2, 4], target: [0, 0.3, 0] },
  background: [0.6, 0.7, 0.9],
  environment: 1,
  objects: [
    { shape: 'plane', size: [4, 4], material: { model: 'lambert' } },
    { name: 'block', shape: 'box', size: [1, 1, 1], translate: [0, 0.5, 0], material: { model: 'lambert' } },
  ],
  render: { method: 'path', size: [32, 24], samples: 4, bounces: 1 },
};

describe.each(DEVICES)('the denoiser on the %s', (device) => {
  async function denoise(film: Film, albedo: Paint = grey, normal: Paint = facing) {
    const [albedos, normals] = [albedo, normal].map((paint) => filmOf(paint, film.width, film.height));
    return (device === 'gpu' ? await sharedGpu() : sharedCpu()).denoise(film, { albedo: albedos, normal: normals });
  }

  test('cuts the error on a ramp six times', async () => {
    const ramp = (x: number) => 0.3 + x / 200;
    const film = filmOf(noisy(ramp));
    expect(errorOf(await denoise(film), filmOf(ramp))).toBeLessThan(errorOf(film, filmOf(ramp)) / 6);
  });

  test.each([0, 0.3, 1e30])('leaves a flat picture of %d as it is', async (value) => {
    const film = filmOf(() => [value, value, value, 0.5]);
    expect(largestDifference(await denoise(film), film)).toBe(0);
  });

  test.each([
    [1, 1],
    [1, 9],
    [9, 2],
  ])('keeps the mean of %d x %d pixels', async (width, height) => {
    const film = filmOf(noisy(grey), width, height);
    expect(meanOf(reds(await denoise(film)))).toBeCloseTo(meanOf(reds(film)), 6);
  });

  test('keeps a texture that is fainter than the noise', async () => {
    const stripes = (x: number) => (x % 2 ? 0.6 : 0.5);
    const clean = await denoise(filmOf(noisy(stripes)), stripes);
    expect(columnOf(clean, 21) / columnOf(clean, 20)).toBeCloseTo(1.2, 1);
  });

  test('keeps a crease that is fainter than the noise', async () => {
    const film = filmOf(noisy((x) => (x < 24 ? 0.5 : 0.6)));
    const clean = await denoise(film, grey, (x) => (x < 24 ? [0, 0, 1] : [1, 0, 0]));
    expect(columnOf(clean, 23)).toBeCloseTo(0.5, 1.5);
    expect(columnOf(clean, 24)).toBeCloseTo(0.6, 1.5);
  });

  test('spreads fireflies, and loses none of their light', async () => {
    const albedo = (x: number, y: number) => 0.4 + ((x * y) % 5) / 20;
    const film = filmOf(noisy((x, y) => albedo(x, y) * (x % 16 === 7 && y % 16 === 7 ? 30 : 1)));
    const clean = await denoise(film, albedo);
    expect(meanOf(reds(clean))).toBeCloseTo(meanOf(reds(film)), 5);
    expect(redAt(clean, 23, 23)).toBeLessThan(redAt(film, 23, 23) / 8);
  });

  test('keeps a lamp out of a ceiling that the guides do not tell from it', async () => {
    const isLamp = (x: number, y: number) => Math.abs(x - 24) < 8 && Math.abs(y - 24) < 4;
    const ceiling = noisy(() => 0.1);
    const clean = await denoise(filmOf((x, y) => (isLamp(x, y) ? 20 : ceiling(x, y))));
    const truth = filmOf((x, y) => (isLamp(x, y) ? 20 : 0.1));
    expect(largestDifference(clean, truth)).toBeLessThan(0.03);
  });

  test('leaves the background alone', async () => {
    const film = filmOf(noisy(grey));
    const nothing = () => [0, 0, 0, 0];
    expect(largestDifference(await denoise(film, nothing, nothing), film)).toBe(0);
  });

  test('brings a render nearer to the converged picture', async () => {
    const truth = await renderOn(device, ROOM, { samples: 32, seed: 1 });
    const [rough, clean] = [await renderOn(device, ROOM), await renderOn(device, ROOM, { denoise: true })];
    expect(errorOf(clean, truth)).toBeLessThan(0.7 * errorOf(rough, truth));
    expect(clean.rgba).not.toEqual(rough.rgba);
  });

  test('counts in the progress, which is whole only after the filter', async () => {
    const backend = device === 'gpu' ? await sharedGpu() : sharedCpu();
    const filter = vi.spyOn(backend, 'denoise');
    onTestFinished(() => filter.mockRestore());
    const reports: { done: number; filtered: boolean }[] = [];
    const onProgress = (done: number) => reports.push({ done, filtered: filter.mock.calls.length > 0 });
    await renderOn(device, ROOM, { denoise: true, onProgress });
    expect(reports.filter(({ done }) => done === 1)).toEqual([{ done: 1, filtered: true }]);
    expect(reports).toEqual(reports.toSorted((a, b) => a.done - b.done));
  });

  test('keeps a highlight', async () => {
    const plain = await renderOn(device, ROOM, { denoise: true });
    const marked = await renderOn(device, ROOM, { denoise: true, highlight: ['block'] });
    expect(new Set(marked.rgba.map((byte, i) => byte ^ plain.rgba[i]))).toEqual(new Set([0, 0x85]));
  });
});

test('bands leave no seams, and both devices agree', async () => {
  const [film, albedo, normal] = [noisy(grey), grey, facing].map((paint) => filmOf(paint, 16, 300));
  const whole = await (await sharedGpu()).denoise(film, { albedo, normal });
  const gpu = await openGpu({ bandPixels: 16 * 50 });
  const banded = await gpu.denoise(film, { albedo, normal }).finally(() => gpu.dispose());
  expect(largestDifference(banded, whole)).toBe(0);
  expect(largestDifference(await sharedCpu().denoise(film, { albedo, normal }), whole)).toBeLessThan(1e-5);
});

test('compare passes with the denoiser', async () => {
  expect((await compareScene(ROOM, { denoise: true })).pass).toBe(true);
});

test('the schema names the methods whose pictures the denoiser changes', async () => {
  const scene: Scene = { ...ROOM, lights: [{ type: 'point', position: [2, 3, 2], radius: 1, intensity: 20 }] };
  const changed = [];
  for (const method of ['raster', 'trace', 'path', 'radiosity'] as const) {
    const plain = await renderOn('cpu', scene, { method, patches: 32 });
    const clean = await renderOn('cpu', scene, { method, patches: 32, denoise: true });
    if (largestDifference(plain, clean) > 0) changed.push(method);
  }
  expect(pathSettings.denoise.meta().appliesTo).toEqual(changed);
});
