import { describe, expect, test } from 'vitest';
import { compare } from '../../src/image/compare.ts';
import { Preparer } from '../../src/prepare/prepare.ts';
import { DEVICES, pixelAt, renderOn, sharedCpu, sharedGpu } from '../support/devices.ts';
import { distinct, flatScene, reds, square, sum, unlit } from '../support/flat-scenes.ts';

const BAYER = [0, 8, 2, 10, 12, 4, 14, 6, 3, 11, 1, 9, 15, 7, 13, 5];
const decode = (srgb: number) => (srgb <= 0.04045 ? srgb / 12.92 : ((srgb + 0.055) / 1.055) ** 2.4);

describe.each(DEVICES)('display on the %s', (device) => {
  /** The bytes of a 4 x 4 film of one grey. */
  async function shown(grey: number, settings = {}) {
    const backend = device === 'gpu' ? await sharedGpu() : sharedCpu();
    const linear = Float32Array.from({ length: 64 }, (_, i) => (i % 4 === 3 ? 1 : grey));
    const frame = new Preparer().prepare({}, { size: [4, 4], ...settings });
    return reds(await backend.display({ width: 4, height: 4, linear }, frame));
  }

  test('unlit linear 0.5 is the byte 188, and alpha is straight', async () => {
    const scene = flatScene(1, [square(4, { material: unlit(0.5), translate: [4, 0, 0] })], {
      background: 'transparent',
    });
    expect([...(await renderOn(device, scene, { samples: 4 })).rgba]).toEqual([188, 188, 188, 128]);
  });

  test('exposure is in stops', async () => {
    expect(distinct(await shown(0.125, { exposure: 2 }))).toEqual([188]);
  });

  test('the neutral tone map takes 0.04 from a mid-tone and brings 4 to 0.9833', async () => {
    expect(distinct(await shown(0.54, { toneMap: 'neutral' }))).toEqual([188]);
    expect(distinct(await shown(4, { toneMap: 'neutral' }))).toEqual([253]);
  });

  test('at one bit, linear k/16 lights the k lowest cells of the Bayer matrix', async () => {
    for (let k = 0; k <= 16; k++) {
      expect(await shown(k / 16, { dither: 'ordered', bits: 1 })).toEqual(BAYER.map((rank) => (rank < k ? 255 : 0)));
    }
  });

  test.each([1, 2, 3, 4, 5, 6, 7, 8])(
    'dither to %d bits mixes two next levels and keeps the brightness',
    async (bits) => {
      const top = 2 ** bits - 1;
      const bytes = await shown(0.3, { dither: 'ordered', bits });
      const below = Math.floor(0.58383 * top);
      const levels = [below, below + 1].map((level) => Math.round((255 * level) / top));
      expect(distinct(bytes)).toEqual(levels);
      const [darker, lighter] = [below, below + 1].map((level) => decode(level / top));
      const mean = sum(bytes.map((byte) => (byte === levels[0] ? darker : lighter))) / 16;
      expect(Math.abs(mean - 0.3)).toBeLessThan((lighter - darker) / 32);
    },
  );
});

const SHAPES = flatScene(
  48,
  [{ shape: 'sphere', radius: 14, segments: 12 }, square(18, { uvs: [0, 0, 1, 0, 1, 1, 0, 1] })],
  {
    background: 0.5,
  },
);

test.each(['depth', 'normal', 'id', 'uv', 'cost'])(
  'the %s view is alike on both devices, and 0 where nothing is',
  async (show) => {
    const [gpu, cpu] = await Promise.all(DEVICES.map((device) => renderOn(device, SHAPES, { show })));
    expect(compare(gpu, cpu).differing).toBe(0);
    expect(distinct(reds(cpu.rgba)).length).toBeGreaterThan(2);
    for (const image of [gpu, cpu]) expect(pixelAt(image, image.linear, 0, 0)).toEqual([0, 0, 0, 1]);
  },
);

test.each(['neutral', 'aces'])('the %s tone map is alike on both devices', async (toneMap) => {
  const linear = Float32Array.from({ length: 1024 }, (_, i) => (i % 4 === 3 ? 1 : 2 ** (((i * 37) % 101) / 8 - 8)));
  const film = { width: 16, height: 16, linear };
  const frame = new Preparer().prepare({}, { size: [16, 16], toneMap });
  const [gpu, cpu] = await Promise.all([(await sharedGpu()).display(film, frame), sharedCpu().display(film, frame)]);
  expect(compare({ ...film, rgba: gpu }, { ...film, rgba: cpu }).differing).toBe(0);
});
