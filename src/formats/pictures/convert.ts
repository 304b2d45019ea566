import type { Image } from '../../image/image.ts';
import { SRGB_BYTES } from '../../image/mipmaps.ts';
import type { Picture } from '../../image/picture.ts';
import { linearToSrgb } from '../../image/srgb.ts';

/** Bytes are taken as sRGB; floats are displayed with no tone map. */
export function imageOf({ width, height, texels }: Picture): Image {
  const isFloat = texels instanceof Float32Array;
  const linear = new Float32Array(texels.length);
  const rgba = new Uint8ClampedArray(texels.length);
  for (let at = 0; at < texels.length; at += 4) {
    const alpha = isFloat ? texels[at + 3] : texels[at + 3] / 255;
    for (let i = at; i < at + 3; i++) {
      linear[i] = alpha * (isFloat ? texels[i] : SRGB_BYTES[texels[i]]);
      rgba[i] = isFloat ? 255 * linearToSrgb(texels[i]) : texels[i];
    }
    linear[at + 3] = alpha;
    rgba[at + 3] = 255 * alpha;
  }
  return { width, height, linear, rgba };
}

/** The display bytes, for formats that have no alpha. */
export function overBlack({ rgba }: Image): Uint8ClampedArray<ArrayBuffer> {
  return rgba.map((byte, i) => {
    if (i % 4 === 3) return 255;
    return rgba[i | 3] === 255 ? byte : 255 * linearToSrgb((SRGB_BYTES[byte] * rgba[i | 3]) / 255);
  });
}
