import { describe, expect, test } from 'vitest';
import { renderFinished } from '../../src/finish.ts';
import { Preparer } from '../../src/prepare/prepare.ts';
import { PALETTE_NAMES } from '../../src/scene/palettes.ts';
import { compareScene, DEVICES, pixelAt, renderOn, sharedCpu, sharedGpu } from '../support/devices.ts';
import { distinct, flatScene, reds, square, sum, unlit } from '../support/flat-scenes.ts';

const DITHERS = ['ordered', 'blue-noise', 'halftone', 'jitter', 'diffusion'];
const decode = (byte: number) => (byte <= 10 ? byte / 255 / 12.92 : ((byte / 255 + 0.055) / 1.055) ** 2.4);
const meanOf = (rgba, channel = 0) =>
  sum([...rgba].filter((_, i) => i % 4 === channel).map(decode)) / (rgba.length / 4);

describe.each(DEVICES)('on the %s', (device) => {
  /** The bytes that a film ends as, on the device's own display pass or on the host. */
  async function shown(size, colorAt, settings) {
    const backend = device === 'gpu' ? await sharedGpu() : sharedCpu();
    const [width, height] = size;
    const pixels = Array.from({ length: width * height }, (_, i) => [...colorAt(i % width), 1]);
    const image = { width, height, linear: Float32Array.from(pixels.flat()) };
    const frame = new Preparer().prepare({}, { size, ...settings });
    if (settings.dither !== 'diffusion') return backend.display(image, frame);
    const drawing = { render: async () => ({ image, ms: {} }) };
    return (await renderFinished(drawing, frame, undefined, {})).image.rgba;
  }
  const grey = (value) => () => [value, value, value];

  test.each(DITHERS)(
    '%s keeps the linear mean of a grey ramp, and of colours that a palette can mix',
    async (dither) => {
      for (const colors of [{ bits: 1 }, { bits: [2, 3, 2] }, { palette: 'grey-4' }, { palette: 'ega' }]) {
        for (const low of [0, 0.5]) {
          const rgba = await shown([64, 64], (x) => grey(low + (x + 0.5) / 128)(), { dither, ...colors });
          for (const channel of [0, 1, 2]) expect(Math.abs(meanOf(rgba, channel) - low - 0.25)).toBeLessThan(0.01);
        }
      }
      const color = [0.45, 0.3, 0.2];
      const rgba = await shown([64, 64], () => color, { dither, ditherSize: 16, palette: 'pico-8' });
      for (const [channel, value] of color.entries())
        expect(Math.abs(meanOf(rgba, channel) - value)).toBeLessThan(0.01);
    },
  );

  test.each([2, 3, 8, 16])('O13: a matrix %d wide lights k cells at level k', async (side) => {
    for (const k of [0, 1, side + 1, side * side]) {
      const rgba = await shown([side, side], grey(k / side ** 2), { dither: 'ordered', ditherSize: side, bits: 1 });
      expect(sum(reds(rgba))).toBe(255 * k);
    }
  });

  test('a halftone gathers its pixels into dots', async () => {
    const lit = reds(await shown([8, 8], grey(10 / 64), { dither: 'halftone', bits: 1 }));
    expect([...lit.keys()].filter((i) => lit[i])).toEqual([0, 1, 7, 8, 28, 35, 36, 37, 44, 56]);
  });

  test('5-6-5 has 32, 64 and 32 levels', async () => {
    const rgba = await shown([256, 1], (x) => grey(decode(x))(), { bits: [5, 6, 5] });
    expect([0, 1, 2].map((channel) => new Set(rgba.filter((_, i) => i % 4 === channel)).size)).toEqual([32, 64, 32]);
  });

  const half = flatScene(4, [square(4, { name: 'pane', material: unlit(0.25), translate: [4, 0, 0] })]);

  test('a backdrop is not exposed with the scene, and the pixel scale comes last', async () => {
    const picture = { width: 1, height: 1, texels: Uint8Array.of(10, 100, 200, 255) };
    const scene = { ...half, assets: { models: {}, warnings: [], pictures: { sky: picture } } };
    const settings = { backdrop: { texture: 'sky' }, exposure: 1, resize: [2, 1], resizeFilter: 'box', pixelScale: 3 };
    const image = await renderOn(device, scene, settings);
    expect([image.width, image.height]).toEqual([6, 3]);
    expect(pixelAt(image, image.rgba, 2, 2)).toEqual([10, 100, 200, 255]);
    expect(pixelAt(image, image.rgba, 3, 0)).toEqual([188, 188, 188, 255]);
    expect(pixelAt(image, image.linear, 5, 2)).toEqual([0.25, 0.25, 0.25, 1]);
    await expect(renderOn(device, half, settings)).rejects.toThrow('is not loaded');
    await expect(renderOn(device, half, { size: [1024, 4], pixelScale: 17 })).rejects.toThrow('at most 16');
  });

  test('a highlight survives the steps on the host, and stays in the palette', async () => {
    const { rgba } = await renderOn(device, half, { highlight: ['pane'], palette: [0, '#0c0c0c', '#898989'] });
    expect(distinct(reds(rgba))).toEqual([0, 0x89 ^ 0x85]);
  });
});

test('compare passes for every dither and palette', async () => {
  const colors = [1, 0, 0, 0, 1, 0, 0, 0, 1, 1, 1, 1];
  const scene = flatScene(48, [square(22, { colors, material: unlit(1) })]);
  const options = [
    ...DITHERS.flatMap((dither) => [
      { dither, bits: [3, 3, 2] },
      { dither, palette: 'auto' },
    ]),
    ...PALETTE_NAMES.flatMap((palette) => [{ palette }, { palette, dither: 'blue-noise' }]),
    { palette: 'auto', paletteSize: 256, dither: 'ordered' },
    { contours: 4, resize: [20, 20], pixelScale: 2 },
  ];
  for (const settings of options) {
    expect(await compareScene(scene, settings), JSON.stringify(settings)).toMatchObject({ pass: true });
  }
});
