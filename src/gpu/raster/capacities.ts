import { DeviceError } from '../../errors.ts';
import { CLUSTER } from '../../geometry/clusters.ts';
import { GROUP_SIZE } from '../commands.ts';
import type { Gpu } from '../gpu.ts';
import type { List } from '../lists.ts';

/** As in raster/tiles.wgsl. */
export const TILE = 16;
/** The most blended surfaces at one sample. A shader may not loop for long enough to order more. */
export const MOST_GLAZES = 2048;

/** The lists whose length depends on the scene, with their records in raster/records.wgsl and a first guess. */
const GROWING_LISTS = [
  { name: 'fragments', record: 'Fragment', guess: 2 ** 20 },
  { name: 'largeTriangles', record: 'LargeTriangle', guess: 2 ** 16 },
  { name: 'pieces', record: 'Piece', guess: 2 ** 15 },
  { name: 'spans', record: 'Span', guess: 2 ** 17 },
  { name: 'entries', record: 'Entry', guess: 2 ** 17 },
  { name: 'blended', record: 'Fragment', guess: 2 ** 16 },
  { name: 'smallEntries', record: 'SmallEntry', guess: 2 ** 19, onlySoftware: true },
];

export const listIndex = (name: string): number => GROWING_LISTS.findIndex((list) => list.name === name);

/** Keeps one submit short, and the work in it far below what a 32-bit counter holds. */
const MOST_BATCH_TRIANGLES = 2 ** 21;
const MOST_REGIONS = 2 ** 22;
const LARGEST_LIST_BYTES = 2 ** 27;
const HEADROOM = 1.5;
const FEWEST_SWEEPS = 2;

type GrowingList = { name: string; itemBytes: number; capacity: number; limit: number };

/**
 * How much the rasteriser's lists hold. A list that overflows grows. One that cannot makes the batches smaller, or for
 * blended fragments, which must all be there at once, the regions.
 */
export class Capacities {
  batchTriangles: number;
  blendRegions = 1;
  /** How often the sweep is dispatched, and the entries that called for so many. */
  sweeps = FEWEST_SWEEPS;
  private sweptEntries = 0;
  private readonly growing: GrowingList[];
  private readonly mostBatchTriangles: number;
  private readonly glazeSize: number;
  private readonly clusterSize: number;

  constructor(gpu: Gpu) {
    this.mostBatchTriangles = gpu.options.batchTriangles ?? MOST_BATCH_TRIANGLES;
    this.batchTriangles = this.mostBatchTriangles;
    this.glazeSize = gpu.kernels.struct('raster/records', 'Glaze').size;
    this.clusterSize = gpu.kernels.struct('raster/records', 'ShownCluster').size;
    this.growing = GROWING_LISTS.map(({ name, record, guess, onlySoftware }) => {
      const itemBytes = gpu.kernels.struct('raster/records', record).size;
      const limit =
        gpu.options.listLimit ?? Math.floor(LARGEST_LIST_BYTES / (name === 'blended' ? this.glazeSize : itemBytes));
      const capacity = onlySoftware && !gpu.options.software ? 0 : Math.min(guess, Math.ceil(limit / 4));
      return { name, itemBytes, capacity, limit };
    });
  }

  get glazeBytes(): number {
    return this.growing[listIndex('blended')].capacity * this.glazeSize;
  }

  /** In the order of raster/tiles.wgsl. An invocation takes a `run` of a cluster's triangles. */
  lists(tiles: number, clusters: number, run: number): List[] {
    return [
      ...this.growing,
      {
        name: 'shownClusters',
        itemBytes: this.clusterSize,
        capacity: clusters,
        groupsPerItem: CLUSTER / run / GROUP_SIZE,
      },
      { name: 'binnedTiles', itemBytes: 4, capacity: tiles, groupsPerItem: 1 },
      { name: 'seenTiles', itemBytes: 4, capacity: tiles, groupsPerItem: 1 },
      { name: 'unfinishedTiles', itemBytes: 0, capacity: 0 },
      { name: 'unfinishedSamples', itemBytes: 0, capacity: 0 },
      { name: 'unsweptTiles', itemBytes: 0, capacity: 0 },
    ];
  }

  /** Whether everything fitted. If not, there is more room next time. */
  fitted(peaks: Record<string, number>, largestBatch: number): boolean {
    const overflowed = this.growing.filter(({ name, capacity }) => peaks[name] > capacity);
    for (const list of overflowed) list.capacity = Math.min(Math.ceil(peaks[list.name] * HEADROOM), list.limit);

    const loads = this.growing.map(({ name, limit }) => peaks[name] / limit);
    const [blendLoad] = loads.splice(listIndex('blended'), 1);
    const batchLoad = Math.max(...loads, peaks.unfinishedTiles > 0 ? HEADROOM : 0);
    if (peaks.unfinishedSamples > 0 || (blendLoad > 1 && this.blendRegions > MOST_REGIONS)) {
      throw new DeviceError(
        `more than ${MOST_GLAZES} blended surfaces lie over one sample; use the CPU twin, or masks`,
      );
    }
    if (batchLoad > 1 && largestBatch <= 1) throw new DeviceError("one triangle overflows the rasteriser's lists");
    if (batchLoad > 1) this.batchTriangles = Math.max(Math.floor(largestBatch / (batchLoad * HEADROOM)), 1);
    if (blendLoad > 1) this.blendRegions = Math.ceil(this.blendRegions * blendLoad * HEADROOM);
    if (peaks.unsweptTiles > 0) [this.sweeps, this.sweptEntries] = [4 * this.sweeps, peaks.smallEntries];
    if (overflowed.length > 0 || batchLoad > 1 || peaks.unsweptTiles > 0) return false;

    // One hard view must not slow all that follow it.
    if (batchLoad < 0.25) this.batchTriangles = Math.min(2 * this.batchTriangles, this.mostBatchTriangles);
    if (peaks.smallEntries < 0.25 * this.sweptEntries) this.sweeps = FEWEST_SWEEPS;
    if (blendLoad < 0.25) this.blendRegions = Math.ceil(this.blendRegions * 2 * blendLoad) || 1;
    return true;
  }
}
