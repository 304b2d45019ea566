import { DeviceError } from '../../errors.ts';
import { GROUP_SIZE } from '../commands.ts';
import type { Gpu } from '../gpu.ts';
import type { List } from '../lists.ts';

/** As in raster/tiles.wgsl. */
export const TILE = 16;

/** The lists whose length depends on the scene, with their records in raster/records.wgsl and a first guess. */
const GROWING_LISTS = [
  { name: 'fragments', record: 'Fragment', guess: 2 ** 20 },
  { name: 'largeTriangles', record: 'LargeTriangle', guess: 2 ** 16 },
  { name: 'pieces', record: 'Piece', guess: 2 ** 15 },
  { name: 'spans', record: 'Span', guess: 2 ** 17 },
  { name: 'entries', record: 'Entry', guess: 2 ** 17 },
];

/** Keeps one submit short, and the work in it far below what a 32-bit counter holds. */
const MOST_BATCH_TRIANGLES = 2 ** 21;
const LARGEST_LIST_BYTES = 2 ** 27;
const HEADROOM = 1.5;

/** How much the rasteriser's lists hold. A list that overflows grows; one that cannot makes the batches smaller. */
export class Capacities {
  batchTriangles = MOST_BATCH_TRIANGLES;
  private readonly growing: { name: string; itemBytes: number; capacity: number; limit: number }[];

  constructor(gpu: Gpu) {
    this.growing = GROWING_LISTS.map(({ name, record, guess }) => {
      const itemBytes = gpu.kernels.struct('raster/records', record).size;
      const limit = gpu.options.listLimit ?? Math.floor(LARGEST_LIST_BYTES / itemBytes);
      return { name, itemBytes, capacity: Math.min(guess, Math.ceil(limit / 4)), limit };
    });
  }

  /** In the order of raster/tiles.wgsl. */
  lists(tiles: number): List[] {
    return [
      ...this.growing,
      { name: 'binnedTiles', itemBytes: 4, capacity: tiles, groupsPerItem: 1 },
      { name: 'seenTiles', itemBytes: 4, capacity: tiles, groupsPerItem: (TILE * TILE) / GROUP_SIZE },
      { name: 'unfinishedTiles', itemBytes: 0, capacity: 0 },
    ];
  }

  /** Whether everything fitted. If not, there is more room next time. */
  fitted(peaks: Record<string, number>, largestBatch: number): boolean {
    let fitted = peaks.unfinishedTiles === 0;
    let excess = fitted ? 0 : 1;
    for (const list of this.growing) {
      const needed = peaks[list.name];
      if (needed <= list.capacity) continue;
      fitted = false;
      list.capacity = Math.min(Math.ceil(needed * HEADROOM), list.limit);
      if (needed > list.limit) excess = Math.max(excess, needed / list.limit);
    }
    if (excess > 0) this.shrinkBatches(largestBatch, excess);
    // One hard view must not slow all that follow it.
    else if (fitted && this.growing.every(({ name, limit }) => peaks[name] < limit / 4)) {
      this.batchTriangles = Math.min(2 * this.batchTriangles, MOST_BATCH_TRIANGLES);
    }
    return fitted;
  }

  private shrinkBatches(largestBatch: number, excess: number): void {
    if (largestBatch <= 1) throw new DeviceError("one triangle overflows the rasteriser's lists");
    this.batchTriangles = Math.max(Math.floor(largestBatch / (excess * HEADROOM)), 1);
  }
}
