// The tables by which the path tracer draws points on lamps and directions in the sky, in proportion to their light.

import { determinant, transformArea } from '../geometry/transform.ts';
import { dot, length, ONE } from '../geometry/vec3.ts';
import { unpackFloats } from '../image/mipmaps.ts';
import { coveragesOf } from './coverage.ts';
import { exactInstances } from './levels.ts';
import { SOLID_MASK } from './masks.ts';
import { isLamp } from './materials.ts';
import { faceArea } from './measure.ts';
import { memoLast, memoWeak } from './memo.ts';
import type { Frame, PreparedMesh, PreparedTexture } from './prepared.ts';

/** Running sums of n shares, from 0 to 1: n + 1 numbers. */
export type Sums = Float32Array;

export interface Lamp {
  readonly instance: number;
  /** Over its triangles, by area. A sphere has none. */
  readonly triangles: Sums | null;
  /** In the mesh's space. */
  readonly area: number;
}

export interface Sky {
  readonly width: number;
  /** Over the rows; and for each row in turn, over its cells. */
  readonly rows: Sums;
  readonly cells: Sums;
}

export interface Sources {
  readonly lamps: readonly Lamp[];
  readonly lampSums: Sums;
  readonly sky: Sky | null;
  /** How often the sky is chosen over the lamps. */
  readonly skyShare: number;
}

const WIDEST_SKY = 512;

export function sourcesOf(frame: Frame): Sources {
  const { meshes, materials, instances, panorama } = frame;
  return gather(meshes, materials, instances, coveragesOf(frame), exactInstances(frame), panorama?.sharp);
}

const gather = memoLast(
  (
    meshes: Frame['meshes'],
    materials: Frame['materials'],
    instances: Frame['instances'],
    coverages: ReturnType<typeof coveragesOf>,
    exact: readonly boolean[],
    picture?: PreparedTexture,
  ): Sources => {
    const powers: number[] = [];
    const lamps = instances.flatMap(({ mesh, material, toWorld }, instance): Lamp[] => {
      // A lamp that is only partly there is left for the paths to find.
      const { mask, cut, blends } = coverages[instance];
      if (!isLamp(materials[material]) || mask !== SOLID_MASK || cut || blends) return [];
      const { sums, total } = areasOf(meshes[mesh]);
      if (total === 0) return [];
      const stretch = Math.max(
        length(transformArea(toWorld, faceArea(meshes[mesh], 0))) / (total * sums[1]) || 0,
        Math.abs(determinant(toWorld)) ** (2 / 3),
      );
      powers.push(dot(materials[material].emission, ONE) * total * stretch);
      return [exact[instance] ? { instance, triangles: null, area: 1 } : { instance, triangles: sums, area: total }];
    });
    const sky = picture ? skyOf(picture) : null;
    return { lamps, lampSums: sumsOf(powers), sky, skyShare: !sky ? 0 : lamps.length > 0 ? 0.5 : 1 };
  },
);

/** Shares that are all zero count as equal. */
export function sumsOf(shares: ArrayLike<number>): Sums {
  const sums = new Float64Array(shares.length + 1);
  for (let i = 0; i < shares.length; i++) sums[i + 1] = sums[i] + shares[i];
  const total = sums[shares.length];
  return new Float32Array(sums.map((sum, i) => (total > 0 ? sum / total : i / Math.max(shares.length, 1))));
}

const areasOf = memoWeak((mesh: PreparedMesh) => {
  const areas = new Float64Array(mesh.indices.length / 3).map((_, triangle) => length(faceArea(mesh, triangle)));
  return { sums: sumsOf(areas), total: areas.reduce((a, b) => a + b) };
});

const skyOf = memoWeak((picture: PreparedTexture): Sky => {
  const width = Math.min(2 ** Math.ceil(Math.log2(Math.max(picture.width, 16))), WIDEST_SKY);
  const height = width / 2;
  const light = new Float64Array(width * height);
  // Filtering spreads a texel half a texel beyond itself, so it counts for every cell that this reaches.
  const cellsAt = (index: number, from: number, to: number): number[] => {
    const [first, last] = [index - 0.499, index + 1.499].map((edge) => Math.floor((edge * to) / from));
    return Array.from({ length: last - first + 1 }, (_, i) => first + i);
  };
  const columns = Array.from({ length: picture.width }, (_, x) => cellsAt(x, picture.width, width));
  for (let y = 0; y < picture.height; y++) {
    const rows = cellsAt(y, picture.height, height).filter((row) => row >= 0 && row < height);
    for (let x = 0; x < picture.width; x++) {
      const share =
        dot(unpackFloats(picture.levels[0][y * picture.width + x]), ONE) / (rows.length * columns[x].length);
      for (const row of rows) for (const column of columns[x]) light[row * width + (column & (width - 1))] += share;
    }
  }

  const cells = new Float32Array((width + 1) * height);
  const rows = Array.from({ length: height }, (_, y) => {
    const row = light.subarray(y * width, (y + 1) * width);
    cells.set(sumsOf(row), y * (width + 1));
    return row.reduce((a, b) => a + b) * Math.sin((Math.PI * (y + 0.5)) / height);
  });
  return { width, rows: sumsOf(rows), cells };
});
