import { readFileSync } from 'node:fs';
import { parse } from 'jsonc-parser';
import { afterAll, describe, expect, test } from 'vitest';
import { encode } from '../../src/formats/encode.ts';
import { rendererOn } from '../../src/renderer.ts';
import { canSplit, renderRows, renderStrips, writeStill } from '../../src/still.ts';
import { DEVICES, openGpu, pixelAt, sharedCpu } from '../support/devices.ts';

const table = parse(readFileSync('scenes/lines-and-shadows.json', 'utf8'));
const plain = {
  studio: true,
  camera: table.camera,
  objects: [
    { name: 'ball', shape: 'box', translate: [0, 1, 0], material: { color: '#d2402c' }, velocity: [0, 3, 0] },
    { shape: 'box', size: [4, 0.1, 4] },
  ],
};
const blurred = { ...plain, camera: { ...table.camera, aperture: 0.2, focus: 5 } };
const size = [21, 90];

const CASES = [
  ['edges, shadows and dither', table, { dither: 'ordered', bits: 3, shadowSize: 64 }],
  ['a wide filter and adaptive samples', plain, { filter: 'lanczos', sampler: 'adaptive', shadows: false }],
  ['corners', plain, { sampler: 'corners', shadows: false }],
  ['defocus, outline and highlight', blurred, { outline: ['ball'], highlight: ['ball'], shadows: false }],
  ['traced motion blur', plain, { method: 'trace', shutter: 0.2 }],
  ['denoised paths', plain, { method: 'path', samples: 2, denoise: true, dither: 'ordered', bits: 5 }],
  ['a noise budget', plain, { method: 'path', samples: 64, noise: 0.02, bounces: 1 }],
  ['radiosity', plain, { method: 'radiosity', patches: 60, residual: 0.2 }],
  ['enlarged pixels', plain, { pixelScale: 3, shadows: false }],
  ['error diffusion', plain, { dither: 'diffusion', bits: 2, shadows: false }],
];

const gpu = await openGpu({ bandPixels: 64 * 32 });
afterAll(() => gpu.dispose());

const same = (a, b) => Buffer.from(a.buffer).equals(Buffer.from(b.buffer));

describe.each(DEVICES)('on the %s', (device) => {
  const renderer = rendererOn(device === 'gpu' ? gpu : sharedCpu());

  test.each(CASES)('rows have the bytes of the whole picture, with %s', async (_, scene, settings) => {
    const options = { size, samples: 3, ...settings };
    const whole = await renderer.render(scene, options);
    expect(new Set(whole.rgba).size).toBeGreaterThan(3);
    const cuts = [0, 19, 43, 44, 53, whole.height];
    for (const [i, top] of cuts.slice(0, -1).entries()) {
      const rows = await renderRows(renderer, scene, { top, height: cuts[i + 1] - top }, options);
      const range = [top, cuts[i + 1]].map((row) => 4 * whole.width * row);
      expect(same(rows.rgba, whole.rgba.slice(...range)), `bytes from row ${top}`).toBe(true);
      expect(same(rows.linear, whole.linear.slice(...range)), `floats from row ${top}`).toBe(true);
    }
  });

  test.each(['png', 'pfm'])('a %s written in strips is the file of the whole picture', async (format) => {
    const [options, parts, shares] = [{ size, shadows: false }, [], []];
    const inStrips = { ...options, stripPixels: 300, onProgress: (done) => shares.push(done) };
    await writeStill(renderer, plain, format, async (bytes) => parts.push(bytes), inStrips);
    expect(Buffer.concat(parts).equals(await encode(await renderer.render(plain, options), format))).toBe(true);
    expect(shares).toEqual(shares.toSorted((a, b) => a - b));
    expect(shares.at(-1)).toBe(1);
  });

  test('a transparent still lacks only its background', async () => {
    const [options, strips] = [{ size, shadows: false }, []];
    await renderStrips(renderer, plain, async (strip) => strips.push(strip), { ...options, transparent: true });
    const [[clear], whole] = [strips, await renderer.render(plain, options)];
    expect(pixelAt(clear, clear.rgba, 0, 0)).toEqual([0, 0, 0, 0]);
    expect(pixelAt(clear, clear.rgba, 10, 35)).toEqual(pixelAt(whole, whole.rgba, 10, 35));
  });

  test('a cancelled still draws no further strip', async () => {
    const [job, heights] = [new AbortController(), []];
    const add = async ({ height }) => job.abort(new Error(`stopped after ${heights.push(height)}`));
    const options = { size, shadows: false, stripPixels: 300, signal: job.signal };
    await expect(renderStrips(renderer, plain, add, options)).rejects.toThrow('stopped after 1');
    expect(heights).toEqual([expect.toSatisfy((height) => height < size[1])]);
  });
});

test('steps on the whole picture and time limits cannot be split', () => {
  for (const options of [{}, { pixelScale: 2 }, { method: 'path', denoise: true, noise: 0.1 }]) {
    expect(canSplit(plain, options)).toBe(true);
  }
  const whole = [{ dither: 'diffusion' }, { palette: 'auto' }, { contours: 3 }, { resize: [9, 9] }];
  for (const options of [...whole, { backdrop: { texture: 'a.png' } }, { method: 'path', timeLimit: 1 }]) {
    expect(canSplit(plain, options)).toBe(false);
  }
});

test.each([
  [
    'png',
    { size: [16384, 16384], dither: 'diffusion' },
    /dither: needs the whole picture in memory, and 16384 x 16384/,
  ],
  ['png', { resize: [9000, 9000] }, /resize: needs the whole picture in memory, and 9000 x 9000/],
  ['exr', { size: [16384, 8192] }, /a \.exr file needs the whole picture.*use \.png/],
  ['webp', { size: [16384, 8] }, /at most 16383 pixels a side/],
])('a %s of %j is refused before anything is drawn', async (format, options, message) => {
  await expect(writeStill(null, plain, format, null, options)).rejects.toThrow(message);
});

test.each([
  { top: -1, height: 2 },
  { top: 89, height: 2 },
  { top: 0, height: 0 },
  { top: 0.5, height: 2 },
])('rows %j are refused', async (rows) => {
  await expect(renderRows(rendererOn(sharedCpu()), plain, rows, { size })).rejects.toThrow(
    'a picture of 90 rows has no',
  );
});
