// Samples that fall differently in each pixel of a tile, which repeats. Places run from 0 to 1 across a pixel.

import { hashOf, randomStream } from '../geometry/random.ts';
import type { Vec2 } from '../geometry/vec3.ts';
import type { Settings } from '../scene/schema/settings.ts';
import { memoLast } from './memo.ts';

export const JITTER_TILE = 32;
const PIXELS = JITTER_TILE * JITTER_TILE;
/** Samples keep their distance within groups of this many a pixel. */
const POISSON_GROUP = 16;
const POISSON_CANDIDATES = 8;

/** A place within one of `count` cells of equal area, which lie in rows. */
export function inCell(index: number, count: number, [x, y]: Vec2): Vec2 {
  const rows = Math.round(Math.sqrt(count));
  const row = Math.floor((index * rows) / count);
  const [first, end] = [Math.ceil((row * count) / rows), Math.ceil(((row + 1) * count) / rows)];
  return [(index - first + x) / (end - first), (first + y * (end - first)) / count];
}

export function jitterTile({ sampler, samples, seed }: Settings, index: number): readonly Vec2[] {
  if (sampler === 'poisson') {
    const first = index - (index % POISSON_GROUP);
    return poissonTiles(hashOf(seed, first), Math.min(samples - first, POISSON_GROUP))[index - first];
  }
  const random = randomStream(hashOf(seed, index));
  // A deviation of a sixth of the cell keeps all but 0.3% of the samples inside it.
  const bell = (): number => 0.5 + (Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random())) / 6;
  const draw = sampler === 'gaussian' ? bell : random;
  return Array.from({ length: PIXELS }, () => inCell(index, samples, [draw(), draw()]));
}

/** Each sample is the one of several darts that lands farthest from all others. A second round evens out the first. */
const poissonTiles = memoLast((seed: number, count: number): Vec2[][] => {
  const random = randomStream(seed);
  const tiles = Array.from({ length: count }, (): Vec2[] => []);

  function room(own: Vec2[], pixel: number, [x, y]: Vec2): number {
    let nearest = Infinity;
    for (let i = 0; i < 9; i++) {
      const [right, down] = [(i % 3) - 1, Math.floor(i / 3) - 1];
      const other = ((pixel + right) & (JITTER_TILE - 1)) | ((pixel + down * JITTER_TILE) & (PIXELS - JITTER_TILE));
      for (const tile of tiles) {
        const point = tile[other];
        if (!point || (tile === own && other === pixel)) continue;
        nearest = Math.min(nearest, (point[0] + right - x) ** 2 + (point[1] + down - y) ** 2);
      }
    }
    return nearest;
  }

  for (const tile of [...tiles, ...tiles]) {
    for (let pixel = 0; pixel < PIXELS; pixel++) {
      let most = tile[pixel] ? room(tile, pixel, tile[pixel]) : -1;
      for (let dart = 0; dart < POISSON_CANDIDATES; dart++) {
        const point: Vec2 = [random(), random()];
        const around = room(tile, pixel, point);
        if (around > most) [most, tile[pixel]] = [around, point];
      }
    }
  }
  return tiles;
});
