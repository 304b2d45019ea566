import { clamp, type Vec2 } from '../geometry/vec3.ts';
import type { Settings } from '../scene/schema/settings.ts';
import { inCell, JITTER_TILE, jitterTile } from './jitter.ts';

/** Vertices and samples lie on a grid of this many steps to a pixel. */
export const SUBPIXELS = 256;

/** The rasteriser takes a pixel's samples this many at a time, and shades each triangle that they see once. */
export const SAMPLES_PER_PASS = 4;

/** Its multiples spread evenly over the fractions, however many are taken. */
export const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

export const AT_CENTRES = { samples: 1, sampler: 'sobol', filter: 'box' } as const;

/** Where one sample falls in any pixel, in subpixels from its centre: whole numbers in [-128, 128). */
export type SamplePattern = (x: number, y: number) => Vec2;

export const jitters = ({ sampler }: Settings): boolean =>
  sampler === 'jitter' || sampler === 'gaussian' || sampler === 'poisson';

export function samplePattern(settings: Settings, index: number): SamplePattern {
  if (jitters(settings)) {
    const tile = jitterTile(settings, index).map(([x, y]): Vec2 => [toSubpixels(x), toSubpixels(y)]);
    return (x, y) => tile[(y % JITTER_TILE) * JITTER_TILE + (x % JITTER_TILE)];
  }
  const { sampler, samples } = settings;
  const offset = sampler === 'grid' ? gridOffset(index, samples) : sobolOffset(index, samples);
  return () => offset;
}

const toSubpixels = (share: number): number => clamp(Math.round(SUBPIXELS * share), 0, SUBPIXELS - 1) - SUBPIXELS / 2;

function gridOffset(index: number, count: number): Vec2 {
  const [x, y] = inCell(index, count, [0.5, 0.5]);
  return [toSubpixels(x), toSubpixels(y)];
}

function sobolOffset(index: number, count: number): Vec2 {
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
