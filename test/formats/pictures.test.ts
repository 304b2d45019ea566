import { expect, test } from 'vitest';
import { decodeImage } from '../../src/formats/decode.ts';
import { encode } from '../../src/formats/encode.ts';

const image = {
  width: 1,
  height: 2,
  linear: Float32Array.of(1, 0, 0, 1, 0, 0, 1, 1),
  rgba: Uint8ClampedArray.of(255, 0, 0, 255, 0, 0, 255, 255),
};

test.each(['png', 'pfm'])('%s reads back as written, and is refused when cut off', async (format) => {
  const bytes = await encode(image, format);
  expect(await decodeImage(bytes, 'a')).toEqual(image);
  await expect(decodeImage(bytes.subarray(0, 30), 'a')).rejects.toThrow(/cut.off/);
});
