// Summed-area tables. Their sums are integers that wrap, so the sum of a box of up to 65,536 texels is exact
// anywhere in a picture of any size. Floats would lose a texel's worth at the far corner.

import { type FloatPicture, shrink, type TexelEncoding, toFloats } from './mipmaps.ts';
import type { Picture } from './picture.ts';

/** What the brightest texel counts for. */
export const SUM_UNIT = 65535;

/** A table for the picture and for each copy of half the size, and the colour that SUM_UNIT stands for. */
export function summedAreasOf(picture: Picture, encoding: TexelEncoding): { levels: Uint32Array[]; peak: number } {
  let level = toFloats(picture, encoding);
  const peak = level.texels.reduce((most, value) => Math.max(most, value), 1);
  const levels = [tableOf(level, peak)];
  while (level.width * level.height > 1) {
    level = shrink(level, encoding, Math.max(level.width >> 1, 1), Math.max(level.height >> 1, 1));
    levels.push(tableOf(level, peak));
  }
  return { levels, peak };
}

/** Four words per texel: the sums of all texels up to it on both axes. */
function tableOf({ width, texels }: FloatPicture, peak: number): Uint32Array {
  const table = new Uint32Array(texels.length);
  const row = new Uint32Array(4);
  for (let i = 0; i < table.length; i++) {
    if (i % (4 * width) === 0) row.fill(0);
    row[i & 3] += Math.round((texels[i] * SUM_UNIT) / ((i & 3) < 3 ? peak : 1));
    table[i] = row[i & 3] + (i < 4 * width ? 0 : table[i - 4 * width]);
  }
  return table;
}
