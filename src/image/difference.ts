import { DEFAULT_RULE, pixelError, type Rule } from './compare.ts';
import type { Image } from './image.ts';
import { srgbToLinear } from './srgb.ts';

const DIMMING = 0.35;

/** The first picture in dim grey, with differing pixels from red (slight) through yellow to white (full range). */
export function differenceImage(a: Image, b: Image, rule: Rule = DEFAULT_RULE): Image {
  const rgba = new Uint8ClampedArray(a.rgba.length).fill(255);
  for (let i = 0; i < rgba.length; i += 4) {
    const error = pixelError(a, b, i / 4);
    if (error > rule.levels) {
      // Logarithmic, since most errors are small. The array clamps each ramp.
      const heat = Math.log(error) / Math.log(255);
      rgba[i + 1] = 255 * (2 * heat - 0.25);
      rgba[i + 2] = 255 * (3 * heat - 2);
    } else {
      const luma = 0.2126 * a.rgba[i] + 0.7152 * a.rgba[i + 1] + 0.0722 * a.rgba[i + 2];
      rgba.fill((DIMMING * luma * a.rgba[i + 3]) / 255, i, i + 3);
    }
  }
  const linear = new Float32Array(rgba).map((byte) => srgbToLinear(byte / 255));
  return { width: a.width, height: a.height, rgba, linear };
}
