import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../src/errors.ts';
import { decodeImage, decodePicture } from '../../src/formats/decode.ts';
import { encode } from '../../src/formats/encode.ts';
import { imageOf } from '../../src/formats/pictures/convert.ts';

const SEEDED = { seed: 1, numRuns: 40 };
const fixture = (name) => new Uint8Array(readFileSync(new URL(`fixtures/pictures/${name}`, import.meta.url)));
const latin1 = (text) => new Uint8Array(Buffer.from(text, 'latin1'));
const largestError = (a, b) => Math.max(...Array.from(a, (value, i) => Math.abs(value - b[i])));

/** The fixtures are these two ramps, written by OpenImageIO and Pillow. */
const ramp = (texel) => Array.from({ length: 21 * 37 }, (_, i) => texel(i % 21, Math.floor(i / 21))).flat();
const FLOATS = ramp((x, y) => [x / 4, y / 8, ((x + y) % 2) / 2, 1]);
const BYTES = ramp((x, y) => [6 * x, 4 * y, 128, 255]);
const EXRS = ['none', 'rle', 'zips', 'zip', 'piz', 'piz-float-tiled'].map((name) => `${name}.exr`);

test.each([
  ...[...EXRS, 'runs.hdr'].map((name) => [name, 0, FLOATS]),
  ['filtered.png', 0, BYTES],
  ['lossless.webp', 0, BYTES],
  ['lossy.webp', 6, BYTES],
  ['baseline.jpg', 3, BYTES],
  ['progressive.jpg', 3, BYTES],
])('%s, from another program, is read to within %d, and refused when cut off', async (name, error, expected) => {
  const bytes = fixture(name);
  const { width, height, texels } = await decodePicture(bytes, name);
  expect([width, height]).toEqual([21, 37]);
  expect(largestError(expected, texels)).toBeLessThanOrEqual(error);
  for (const length of [20, bytes.length >> 1, bytes.length - 20]) {
    await expect(decodePicture(bytes.subarray(0, length), name)).rejects.toThrow(/cut.off/);
  }
});

test.each([
  ['P3 # note\n2 1\n4\n4 0 2  0 1 0', [255, 0, 128, 255, 0, 64, 0, 255]],
  ['P5 2 1 255\n\n ', [10, 10, 10, 255, 32, 32, 32, 255]],
  ['P5 1 1 65535\n\x80\x00', [128, 128, 128, 255]],
  ['Pf\n1 2\n1\n\x3f\x80\0\0\x40\0\0\0', [2, 2, 2, 1, 1, 1, 1, 1]],
  ['#?RGBE\n\n+Y 2 +X 1\n\x80\x40\0\x81\x80\0\0\x82', [2, 0, 0, 1, 1, 0.5, 0, 1]],
  ['#?RADIANCE\n\n-Y 1 +X 3\n\x80\0\0\x81\x01\x01\x01\x02', [1, 0, 0, 1, 1, 0, 0, 1, 1, 0, 0, 1]],
])('%j gives its texels', async (text, texels) => {
  expect([...(await decodePicture(latin1(text), 'a')).texels]).toEqual(texels);
});

test.each([
  ['uses DWAA compression', fixture('dwaa.exr')],
  ['is a CMYK JPEG', fixture('cmyk.jpg')],
  ['is GIF, not a kind', latin1('GIF89a')],
  ['is a web page', latin1('\n<!DOCTYPE html>')],
  ['is 99999 x 9 pixels', latin1('P6 99999 9 255\n')],
  ['is 99999 x 9 pixels', latin1('#?RADIANCE\n\n-Y 9 +X 99999\n')],
  ['is 65535 x 9 pixels', latin1('\xff\xd8\xff\xc0\0\x11\x08\0\x09\xff\xff\x03')],
  ['too little for 8000 x 8000', latin1('#?RADIANCE\n\n-Y 8000 +X 8000\n')],
])('a picture that %s is refused', async (cause, bytes) => {
  await expect(decodePicture(bytes, 'a')).rejects.toThrow(cause);
});

const images = (value, Texels, alpha) =>
  fc
    .tuple(fc.integer({ min: 1, max: 150 }), fc.integer({ min: 1, max: 20 }), fc.array(value, { minLength: 1 }))
    .map(([width, height, values]) => {
      const texels = new Texels(4 * width * height).map((_, i) => values[i % values.length]);
      return imageOf({ width, height, texels: texels.map((texel, i) => (i % 4 === 3 ? (alpha ?? texel) : texel)) });
    });
const byte = fc.nat(255);
const light = fc.float({ min: 2 ** -20, max: 2 ** 30, noNaN: true });
const again = async (image, format) => decodeImage(await encode(image, format), format);

test.each([
  ['png', 'rgba', images(byte, Uint8Array)],
  ['webp', 'rgba', images(byte, Uint8Array)],
  ['ppm', 'rgba', images(byte, Uint8Array, 255)],
  ['pfm', 'linear', images(light, Float32Array, 1)],
  ['exr', 'linear', images(light, Float32Array, 0.5)],
])('%s keeps %s exactly', async (format, key, arbitrary) => {
  const holds = async (image) => expect(largestError((await again(image, format))[key], image[key])).toBe(0);
  await fc.assert(
    fc.asyncProperty(arbitrary, async (image) => void (await holds(image))),
    { seed: 1, numRuns: 10 },
  );
});

test("hdr keeps each channel to 1/255 of the pixel's largest", async () => {
  const holds = async (image) =>
    (await again(image, 'hdr')).linear.every(
      (value, i) => Math.abs(value - image.linear[i]) <= Math.max(...image.linear.subarray(i & ~3, i | 3)) / 255,
    );
  await fc.assert(fc.asyncProperty(images(light, Float32Array, 1), holds), SEEDED);
});

test.each(['jpg', 'ppm'])('%s shows half-transparent white over black, in linear light', async (format) => {
  const image = imageOf({ width: 1, height: 1, texels: Uint8Array.of(255, 255, 255, 128) });
  expect([...(await again(image, format)).rgba]).toEqual([188, 188, 188, 255]);
});

test.each([...EXRS, 'runs.hdr', 'filtered.png', 'progressive.jpg', 'lossy.webp', 'ppm', 'pfm'])(
  'a damaged %s gives a whole picture or an InputError',
  async (name) => {
    const clean = name.includes('.')
      ? fixture(name)
      : await encode(await decodeImage(fixture('filtered.png'), name), name);
    const damage = fc.array(fc.tuple(fc.nat(clean.length - 1), byte), { minLength: 1, maxLength: 4 });
    const holds = (changes) => {
      const bytes = clean.slice();
      for (const [at, value] of changes) bytes[at] = value;
      return decodePicture(bytes, name).then(
        ({ width, height, texels }) => texels.length === 4 * width * height,
        (error) => error instanceof InputError && error.place.file === name,
      );
    };
    await fc.assert(fc.asyncProperty(damage, holds), /jpg|webp/.test(name) ? { ...SEEDED, numRuns: 8 } : SEEDED);
  },
);
