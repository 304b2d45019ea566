// Mountains by midpoint displacement: each triangle becomes four, and each new vertex moves up or down.

import type { Mesh } from './mesh.ts';
import { hashOf, randomStream } from './random.ts';
import { groundColor } from './terrain-colors.ts';
import { clamp, normalize, type Vec2 } from './vec3.ts';

export interface Landscape {
  readonly seed: number;
  readonly roughness: number;
  readonly levels: number;
  readonly size: number | Vec2;
  readonly height?: number;
  readonly seaLevel?: number;
  readonly island: boolean;
}

function gaussian(seed: number): number {
  const random = randomStream(seed);
  return Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
}

/**
 * Heights over a unit square of two triangles, by rows of 2^levels + 1. The middle of an edge of length l moves by a
 * deviation of (l/2)^h. Its random number belongs to the edge, so more levels refine the same land.
 */
export function displaceMidpoints(seed: number, h: number, levels: number): Float64Array {
  const cells = 2 ** levels;
  const row = cells + 1;
  const heights = new Float64Array(row * row);
  for (let level = 1; level <= levels; level++) {
    const step = cells >> level;
    for (let j = 0; j <= 2 ** level; j++) {
      for (let i = 0; i <= 2 ** level; i++) {
        // An odd coordinate says that the edge runs that way. With both, it is a cell's diagonal.
        const [alongX, alongZ] = [i & 1, j & 1];
        if (!alongX && !alongZ) continue;
        const middle = step * (j * row + i);
        const toEnd = step * (alongZ * row + alongX);
        const deviation = (Math.sqrt(alongX + alongZ) / 2 ** level) ** h;
        const mean = (heights[middle - toEnd] + heights[middle + toEnd]) / 2;
        heights[middle] = mean + deviation * gaussian(hashOf(seed, level, i, j));
      }
    }
  }
  return heights;
}

function stretchToUnit(values: Float64Array): Float64Array {
  const low = values.reduce((a, b) => Math.min(a, b));
  const high = values.reduce((a, b) => Math.max(a, b));
  return values.map((value) => (value - low) / (high - low || 1));
}

function sinkEdges(heights: Float64Array, cells: number): Float64Array {
  const fromCentre = (index: number): number => (2 * index) / cells - 1;
  return heights.map((height, vertex) => {
    const radius = Math.hypot(fromCentre(vertex % (cells + 1)), fromCentre(Math.floor(vertex / (cells + 1))));
    return height * Math.max(1 - radius * radius, 0) ** 1.5;
  });
}

function gridTriangles(cells: number): Uint32Array {
  const row = cells + 1;
  const indices = new Uint32Array(6 * cells * cells);
  for (let cell = 0; cell < cells * cells; cell++) {
    const corner = cell + Math.floor(cell / cells);
    indices.set([corner, corner + row, corner + row + 1, corner, corner + row + 1, corner + 1], 6 * cell);
  }
  return indices;
}

/** Centred on the y axis, with its lowest ground at y = 0. */
export function terrain({ seed, roughness, levels, size, height, seaLevel, island }: Landscape): Mesh {
  const [width, depth] = typeof size === 'number' ? [size, size] : size;
  const top = height ?? Math.min(width, depth) / 4;
  const cells = 2 ** levels;
  const row = cells + 1;
  const land = stretchToUnit(displaceMidpoints(seed, 1 - roughness, levels));
  const ground = island ? stretchToUnit(sinkEdges(land, cells)) : land;
  // A second, rougher field keeps the snow line and the woods from following the contours.
  const patches = stretchToUnit(displaceMidpoints(hashOf(seed), 0.3, levels));
  const sea = seaLevel ?? 0;
  const yAt = (i: number, j: number): number => top * Math.max(ground[j * row + i], sea);

  const positions = new Float32Array(3 * row * row);
  const normals = new Float32Array(3 * row * row);
  const uvs = new Float32Array(2 * row * row);
  const colors = new Float32Array(4 * row * row).fill(1);
  for (let vertex = 0; vertex < row * row; vertex++) {
    const [i, j] = [vertex % row, Math.floor(vertex / row)];
    const [left, right, back, front] = [i - 1, i + 1, j - 1, j + 1].map((index) => clamp(index, 0, cells));
    const riseX = ((yAt(right, j) - yAt(left, j)) * cells) / ((right - left) * width);
    const riseZ = ((yAt(i, front) - yAt(i, back)) * cells) / ((front - back) * depth);
    positions.set([(i / cells - 0.5) * width, yAt(i, j), (j / cells - 0.5) * depth], 3 * vertex);
    normals.set(normalize([-riseX, 1, -riseZ]), 3 * vertex);
    uvs.set([i / cells, j / cells], 2 * vertex);
    colors.set(groundColor(ground[vertex], Math.hypot(riseX, riseZ), patches[vertex] - 0.5, seaLevel), 4 * vertex);
  }
  return { positions, normals, uvs, colors, indices: gridTriangles(cells) };
}
