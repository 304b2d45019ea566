// Pixels on their way to an output: over the network, or on disk until a still is whole.

import { promisify } from 'node:util';
import { deflate, inflate } from 'node:zlib';
import type { ImageFormat } from '../../formats/encode.ts';
import type { Image } from '../../image/image.ts';

export const PLANES = ['rgba', 'linear'] as const;
export type Plane = (typeof PLANES)[number];

export const planeOf = (format: ImageFormat): Plane => (['exr', 'hdr', 'pfm'].includes(format) ? 'linear' : 'rgba');

export const bytesIn = ([width, height]: readonly number[], plane: Plane): number =>
  width * height * (plane === 'linear' ? 16 : 4);

/** Lossless, light, and off the main thread. */
export function packPixels(image: Image, plane: Plane): Promise<Buffer> {
  const { buffer, byteOffset, byteLength } = image[plane];
  return promisify(deflate)(Buffer.from(buffer, byteOffset, byteLength), { level: 1, chunkSize: 2 ** 18 });
}

/** The image's other plane is empty. Rejects if the bytes are damaged, or are of another size. */
export async function unpackPixels(packed: Uint8Array, size: readonly number[], plane: Plane): Promise<Image> {
  const expected = bytesIn(size, plane);
  const bytes = await promisify(inflate)(packed, { maxOutputLength: expected, chunkSize: 2 ** 18 });
  if (bytes.length !== expected) throw new RangeError(`${bytes.length} bytes came in place of ${expected}`);
  const { buffer, byteOffset } = bytes.byteOffset % 4 === 0 ? bytes : new Uint8Array(bytes);
  const [width, height] = size;
  const channels = 4 * width * height;
  return {
    width,
    height,
    rgba: new Uint8ClampedArray(buffer, byteOffset, plane === 'rgba' ? channels : 0),
    linear: new Float32Array(buffer, byteOffset, plane === 'linear' ? channels : 0),
  };
}
