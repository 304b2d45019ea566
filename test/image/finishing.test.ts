import { decode } from 'fast-png';
import { describe, expect, test } from 'vitest';
import { nearestMix } from '../../src/cpu/display/palette.ts';
import { decodePicture } from '../../src/formats/decode.ts';
import { randomStream } from '../../src/geometry/random.ts';
import { choosePalette } from '../../src/image/choose-palette.ts';
import { composite } from '../../src/image/composite.ts';
import { drawContours, freemanChain } from '../../src/image/contours.ts';
import { KERNELS } from '../../src/image/kernels.ts';
import { resize, tapsOf } from '../../src/image/resize.ts';
import { linearToSrgb, srgbToLinear } from '../../src/image/srgb.ts';
import { encode } from '../../src/index.ts';
import { paletteOf } from '../../src/prepare/palette.ts';
import { Preparer } from '../../src/prepare/prepare.ts';
import { thresholdsOf } from '../../src/prepare/thresholds.ts';
import { PALETTE_NAMES } from '../../src/scene/palettes.ts';

const settingsOf = (render) => new Preparer().prepare({}, render).settings;
const greys = (width, values) => ({
  width,
  height: values.length / width,
  linear: Float32Array.from(values.flatMap((value) => [value, value, value, 1])),
});
const reds = ({ linear }) => [...linear].filter((_, i) => i % 4 === 0);
const sum = (values) => values.reduce((a, b) => a + b);

describe('resizing', () => {
  test.each(Object.keys(KERNELS).filter((name) => name !== 'gaussian'))('O10: the taps of %s', (name) => {
    const raw = sum([-2.5, -1.5, -0.5, 0.5, 1.5, 2.5].map(KERNELS[name].weight));
    expect(raw).toBeCloseTo(name === 'lanczos' ? 0.994299 : 1, 6);
    for (const to of [1, 5, 12, 24, 31]) {
      for (const { weights } of tapsOf(12, to, name)) expect(sum(weights)).toBeCloseTo(1, 12);
    }
  });

  test('known rows', () => {
    expect(reds(resize(greys(2, [0, 1]), [4, 1], 'triangle'))).toEqual([0, 0.25, 0.75, 1]);
    expect(reds(resize(greys(4, [0, 1, 1, 1, 1, 0, 0, 1]), [2, 1], 'box'))).toEqual([0.5, 0.75]);
    expect(reds(resize(greys(3, [1, 2, 3]), [5, 1], 'nearest'))).toEqual([1, 1, 2, 3, 3]);
    expect(reds(resize(greys(2, [1, 2, 3, 4, 5, 6]), [2, 3], 'nearest'))).toEqual([1, 2, 3, 4, 5, 6]);
  });
});

test('O24: the Freeman chain of the contour at 200', () => {
  const rows = ['........', '..#####.', '.####...', '.#####..', '.####...', '.######.', '.....##.', '......##'];
  expect(freemanChain((x, y) => rows[y]?.[x] === '#', [1, 2]).join('')).toBe('2220001105645757044443');
});

test('contours cross a slope at even steps, and ring a pit', () => {
  const draw = (width, depths, count) => {
    const film = greys(
      width,
      depths.map(() => 0),
    );
    drawContours(film, greys(width, depths), count, [1, 1, 1]);
    return reds(film).join('');
  };
  expect(draw(8, [0, 1, 2, 3, 4, 5, 6, 7], 2)).toBe('00010100');
  const pit = Array.from({ length: 25 }, (_, i) => (i === 12 ? 2 : 1));
  expect(draw(5, pit, 1)).toBe('00000 00100 01010 00100 00000'.replaceAll(' ', ''));
});

test.each([
  ['over', [0.5, 0, 0.125, 0.625]],
  ['in', [0.125, 0, 0, 0.125]],
  ['out', [0.375, 0, 0, 0.375]],
  ['atop', [0.125, 0, 0.125, 0.25]],
  ['xor', [0.375, 0, 0.125, 0.5]],
])('half red %s a quarter blue', (operator, expected) => {
  const pixel = (...channels) => ({ width: 1, height: 1, linear: Float32Array.from(channels) });
  expect([...composite(pixel(0.5, 0, 0, 0.5), operator, pixel(0, 0, 0.25, 0.25)).linear]).toEqual(expected);
});

describe('palettes', () => {
  const random = randomStream(7);
  const many = Array.from({ length: 256 }, () => [random(), random(), random()]);
  const flat = ['#000000', '#ff0000', '#00ff00', '#ffff00', '#808000'];

  test.each([...PALETTE_NAMES, ['#336699'], flat, many].map((palette, i) => [i, palette]))(
    'palette %d mixes any colour inside its hull',
    (_, palette) => {
      const prepared = paletteOf(settingsOf({ palette }));
      const lights = prepared.swatches.map(({ encoded }) => encoded.map(srgbToLinear));
      const mixOf = (corners, weights) => [0, 1, 2].map((c) => sum(corners.map((at, i) => weights[i] * lights[at][c])));
      for (let round = 0; round < 100; round++) {
        const shares = Array.from({ length: 1 + (round % 4) }, random);
        const color = mixOf(
          shares.map(() => Math.floor(random() * lights.length)),
          shares.map((share) => share / sum(shares)),
        );
        const { corners, weights } = nearestMix(prepared, color);
        for (const [c, value] of mixOf(corners, weights).entries()) expect(value).toBeCloseTo(color[c], 3);
      }
    },
  );

  test('a chosen palette finds the middles of clusters, and ignores what is transparent', () => {
    const pixels = [10, 20, 30, 230, 240, 250].flatMap((red) => [red, 0, 0, 255]);
    const rgba = Uint8ClampedArray.from([...pixels, 0, 255, 0, 0]);
    expect(choosePalette(rgba, 2).sort()).toEqual(['#140000', '#f00000']);
    expect(choosePalette(rgba, 16)).toHaveLength(6);
  });
});

test('blue noise has far less coarse grain than jitter', () => {
  const grain = (dither) => {
    const { side, values } = thresholdsOf(settingsOf({ dither }));
    const blocks = reds(
      resize(
        greys(
          side,
          [...values].map((value) => Number(value < 0.3)),
        ),
        [side / 8, side / 8],
        'box',
      ),
    );
    return sum(blocks.map((mean) => (mean - 0.3) ** 2)) / blocks.length;
  };
  expect(grain('jitter') / ((0.3 * 0.7) / 64)).toBeCloseTo(1, 0);
  expect(grain('blue-noise')).toBeLessThan(grain('jitter') / 5);
});

test('O16: linear 0.5 is 0.735357 in sRGB', () => {
  expect(linearToSrgb(0.5)).toBeCloseTo(0.735357, 6);
});

test.each([
  [2, 1],
  [3, 2],
  [16, 4],
  [256, 8],
  [257, undefined],
])('a PNG of %d colours has indices of %s bits, and loses nothing', async (count, depth) => {
  const colorOf = (i) => [i & 255, i >> 8, 7, i === 1 ? 99 : 255];
  const rgba = Uint8ClampedArray.from(Array.from({ length: 19 * 15 }, (_, i) => colorOf(i % count)).flat());
  const bytes = await encode({ width: 19, height: 15, rgba, linear: new Float32Array() }, 'png');
  const png = decode(bytes);
  expect(png.palette && png.depth).toBe(depth);
  expect([...(await decodePicture(bytes, 'a.png')).texels]).toEqual([...rgba]);
});

test.each([
  [{ ditherSize: 17 }, 'at least 2 and at most 16'],
  [{ bits: [5, 9, 5] }, 'at least 1 and at most 8'],
  [{ palette: 'pico' }, 'pico-8'],
  [{ palette: new Array(257).fill(0) }, 'at most 256'],
  [{ paletteSize: 1 }, 'at least 2 and at most 256'],
  [{ pixelScale: 0 }, 'at least 1 and at most 32'],
  [{ contours: 65 }, 'at least 0 and at most 64'],
  [{ resize: [0, 1] }, 'at least 1 and at most 16384'],
])('bad setting %# is refused with its range', (render, message) => {
  expect(() => settingsOf(render)).toThrow(message);
});
