import { type Bounds, EMPTY_BOUNDS, isEmpty, union } from './geometry/bounds.ts';
import type { Mesh } from './geometry/mesh.ts';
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
  const total = (count: (mesh: Mesh) => number): number => placed.reduce((sum, { mesh }) => sum + count(mesh), 0);
  const bounds = placed.map(exactBounds).reduce(union, EMPTY_BOUNDS);
  return {
    triangles: total(({ indices }) => indices.length / 3),
    lines: total(({ lines = [] }) => lines.length / 2),
    points: total(({ points = [] }) => points.length),
    bounds: isEmpty(bounds) ? null : bounds,
    warnings: scene.assets?.warnings ?? [],
  };
}

function exactBounds({ mesh: { positions: p, indices, lines, points }, matrix: m }: Placed): Bounds {
  const min: [number, number, number] = [Infinity, Infinity, Infinity];
  const max: [number, number, number] = [-Infinity, -Infinity, -Infinity];
  for (const list of [indices, lines, points]) {
    for (const index of list ?? []) {
      for (let axis = 0, at = 3 * index; axis < 3; axis++) {
        const value = m[axis] * p[at] + m[axis + 4] * p[at + 1] + m[axis + 8] * p[at + 2] + m[axis + 12];
        if (value < min[axis]) min[axis] = value;
        if (value > max[axis]) max[axis] = value;
      }
    }
  }
  return { min, max };
}
