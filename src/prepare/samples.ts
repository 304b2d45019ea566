import type { Vec2 } from '../geometry/vec3.ts';

/** Vertices and samples lie on a grid of this many steps to a pixel. */
export const SUBPIXELS = 256;

/** The rasteriser takes a pixel's samples this many at a time, and shades each triangle that they see once. */
export const SAMPLES_PER_PASS = 4;

/** Where a sample falls, in subpixels from its pixel's centre: whole numbers in [-128, 128). */
export function sampleOffset(index: number, count: number): Vec2 {
  if (count === 1) return [0, 0];
  // Sobol's first two dimensions, scrambled so that four samples form the rotated grid.
  let [x, y] = [0, 0];
  for (let bit = 0, column = SUBPIXELS / 2; bit < 16; bit++, column ^= column >> 1) {
    if (index & (1 << bit)) [x, y] = [x ^ (SUBPIXELS >> (bit + 1)), y ^ column];
  }
  const stratum = Math.max(SUBPIXELS >> Math.ceil(Math.log2(count)), 1);
  const centred = (digits: number): number => (digits & -stratum) + (stratum >> 1) - SUBPIXELS / 2;
  return [centred(x ^ (x >> 1)), centred(y ^ (y >> 1) ^ (SUBPIXELS / 2))];
}

/** The binary digits, mirrored about the point. Every aligned run of 2^k indices is stratified. */
export function radicalInverse(index: number): number {
  return index === 0 ? 0 : ((index & 1) + radicalInverse(index >> 1)) / 2;
}
