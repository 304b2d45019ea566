import { type Bounds, EMPTY_BOUNDS, isEmpty, union } from './geometry/bounds.ts';
import { flatten, type Placed } from './prepare/flatten.ts';
import type { Scene } from './scene/scene.ts';

export interface SceneInfo {
  /** After triangulation and instancing. Triangles without area count. */
  readonly triangles: number;
  readonly lines: number;
  readonly points: number;
  /** Of the vertices in use, after transforms. Null for an empty scene. */
  readonly bounds: Bounds | null;
  readonly warnings: readonly string[];
}

export function describeScene(scene: Scene): SceneInfo {
  const placed = flatten(scene);
  const triangles = placed.reduce((sum, { mesh }) => sum + mesh.indices.length / 3, 0);
  const bounds = placed.map(exactBounds).reduce(union, EMPTY_BOUNDS);
  // Meshes hold only triangles.
  return {
    triangles,
    lines: 0,
    points: 0,
    bounds: isEmpty(bounds) ? null : bounds,
    warnings: scene.assets?.warnings ?? [],
  };
}

function exactBounds({ mesh: { positions: p, indices }, matrix: m }: Placed): Bounds {
  const min: [number, number, number] = [Infinity, Infinity, Infinity];
  const max: [number, number, number] = [-Infinity, -Infinity, -Infinity];
  for (const index of indices) {
    for (let axis = 0, at = 3 * index; axis < 3; axis++) {
      const value = m[axis] * p[at] + m[axis + 4] * p[at + 1] + m[axis + 8] * p[at + 2] + m[axis + 12];
      if (value < min[axis]) min[axis] = value;
      if (value > max[axis]) max[axis] = value;
    }
  }
  return { min, max };
}
