import { deflateSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodePicture } from '../../src/formats/decode.ts';

/** The pass of each pixel of an 8 x 8 block, from the PNG specification. */
const PASSES = ['16462646', '77777777', '56565656', '77777777', '36463646', '77777777', '56565656', '77777777'];
const CHANNELS = { 0: 1, 2: 3, 3: 1, 4: 2, 6: 4 };
const KINDS = [
  ...[1, 2, 4, 8].flatMap((depth) => [0, 3].map((type) => ({ type, depth }))),
  ...[8, 16].flatMap((depth) => [0, 2, 4, 6].map((type) => ({ type, depth }))),
];

const range = (count) => Array.from({ length: count }, (_, i) => i);
const pack = (values, depth) =>
  (
    values
      .map((value) => value.toString(2).padStart(depth, '0'))
      .join('')
      .match(/.{1,8}/g) ?? []
  ).map((bits) => Number.parseInt(bits.padEnd(8, '0'), 2));

function png(chunks) {
  const parts = Object.entries(chunks).flatMap(([name, data]) => {
    const body = Buffer.from([...Buffer.from(name), ...data]);
    // A gzip file ends with the same checksum.
    return [...pack([data.length], 32), ...body, ...gzipSync(body).subarray(-8, -4).reverse()];
  });
  return Uint8Array.from([...Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'), ...parts]);
}

test('every colour type and depth is read, interlaced or not, with its transparency', async () => {
  const side = fc.integer({ min: 1, max: 11 });
  const levels = fc.array(fc.nat(65535), { minLength: 7 });
  const property = fc.asyncProperty(fc.constantFrom(...KINDS), side, side, fc.nat(1), levels, async (...given) => {
    const [{ type, depth }, width, height, interlaced, values] = given;
    const pixel = (x, y) => range(CHANNELS[type]).map((c) => values[(c + 5 * x + 3 * y) % values.length] % 2 ** depth);
    const rows = (interlaced ? [...'1234567'] : ['']).flatMap((pass) =>
      range(height).flatMap((y) => {
        const samples = range(width).flatMap((x) => (!pass || PASSES[y % 8][x % 8] === pass ? pixel(x, y) : []));
        return samples.length > 0 ? [0, ...pack(samples, depth)] : [];
      }),
    );
    const bytes = png({
      IHDR: [...pack([width, height], 32), depth, type, 0, 0, interlaced],
      ...(type === 3 && { PLTE: range(2 ** depth).flatMap((i) => [i, 255 - i, 7]), tRNS: [9] }),
      ...(type < 3 && { tRNS: pack(pixel(0, 0), 16) }),
      IDAT: deflateSync(Buffer.from(rows)),
      IEND: [],
    });
    const expected = range(width * height).flatMap((i) => {
      const samples = pixel(i % width, Math.floor(i / width));
      if (type === 3) return [samples[0], 255 - samples[0], 7, samples[0] === 0 ? 9 : 255];
      const scaled = samples.map((sample) => Math.round((255 * sample) / (2 ** depth - 1)));
      const alpha = type > 3 ? scaled.pop() : String(samples) === String(pixel(0, 0)) ? 0 : 255;
      return [...range(3).map((channel) => scaled[channel % scaled.length]), alpha];
    });
    expect([...(await decodePicture(bytes, 'a')).texels]).toEqual(expected);
  });
  await fc.assert(property, { seed: 1, numRuns: 200 });
});

test.each([
  [100000, 'each side must be'],
  [8000, 'too little for 8000 x 8000'],
])('a header that claims %d pixels a side is refused', async (side, cause) => {
  const bytes = png({ IHDR: [...pack([side, side], 32), 8, 6, 0, 0, 0], IDAT: deflateSync(Buffer.alloc(9)), IEND: [] });
  await expect(decodePicture(bytes, 'a')).rejects.toThrow(cause);
});
