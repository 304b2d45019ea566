// What the rasteriser's statistics imply. This file must follow the passes in shaders/raster/.

import type { Stats } from '../src/backend.ts';
import { CLUSTER } from '../src/geometry/clusters.ts';
import type { Kernels } from '../src/gpu/kernels.ts';
import { TILE } from '../src/gpu/raster/capacities.ts';
import type { Frame } from '../src/prepare/prepared.ts';

type RasterStats = {
  triangles: number;
  batches: number;
  peak: Record<'shownClusters' | 'fragments' | 'largeTriangles' | 'tileEntries' | 'shadedTiles', number>;
};

const INDEX_BYTES = 12;
/** A small triangle tests every sample in its box, and covers at most half of that box. */
const TESTS_PER_FRAGMENT = 2;

/** Only a list's longest length is known, so with several batches each is taken to be that long. */
export function rasterCounts(
  stats: Stats,
  { meshes }: Frame,
  coveredPixels: number,
  kernels: Kernels,
): Record<'counted' | 'derived', Stats> {
  const { triangles, batches, peak } = stats as RasterStats;
  const [fragments, binned, entries] = [peak.fragments, peak.largeTriangles, peak.tileEntries].map((n) => n * batches);
  const setUp = Math.min(peak.shownClusters * batches * CLUSTER, triangles);
  const verticesPerTriangle =
    sum(meshes.map(({ positions }) => positions.length)) / sum(meshes.map(({ indices }) => indices.length));
  const vertex = kernels.struct('common/geometry', 'Vertex').size;
  const sizeOf = (record: string): number => kernels.struct('raster/records', record).size;

  // Instances, materials and textures are left out, and a record that a workgroup shares is read once.
  const bytesByPass = {
    cull: (triangles / CLUSTER) * kernels.struct('raster/cull', 'Cluster').size,
    project: triangles * verticesPerTriangle * vertex,
    setup:
      setUp * (kernels.struct('raster/setup', 'Member').size + 3 * sizeOf('Projected')) + fragments * sizeOf('Visible'),
    claim: fragments * (sizeOf('Fragment') + sizeOf('Visible')),
    clipAndBin: binned * (sizeOf('LargeTriangle') + INDEX_BYTES + 3 * vertex + sizeOf('Span') + sizeOf('Piece')),
    tile: entries * (sizeOf('Entry') + sizeOf('Piece')),
    shade: peak.shadedTiles * TILE * TILE * sizeOf('Visible') + coveredPixels * (INDEX_BYTES + 3 * vertex),
  };
  const samplesTested = entries * TILE * TILE + fragments * TESTS_PER_FRAGMENT;
  return {
    counted: { triangles, batches, ...(batches === 1 && { trianglesSetUp: setUp, trianglesBinned: binned }) },
    derived: {
      ...(batches > 1 && { trianglesBinned: binned }),
      edgeTestsPerCoveredPixel: (3 * samplesTested) / coveredPixels,
      bytesReadPerCoveredPixel: sum(Object.values(bytesByPass)) / coveredPixels,
    },
  };
}

const sum = (values: number[]): number => values.reduce((a, b) => a + b, 0);
