// The second half of compact cubes: the vertices around one node of the grid become one, which removes the slivers.

import type { Facet, Tessellation } from './field.ts';
import { Neighbours } from './neighbours.ts';
import { scale, type Vec3, vec3At } from './vec3.ts';

/** The home of a point that must stay, as on a border. */
export const PINNED = -1;

/**
 * Points with the same home merge along the edges between them, so two sheets that pass one node stay apart.
 * `settle` brings a merged point back to the surface.
 */
export function compact(
  { points, facets }: Tessellation,
  homes: readonly number[],
  settle: (point: Vec3) => Vec3 | null,
): Tessellation {
  const neighbours = new Neighbours(points.length);
  const shortEdges: number[] = [];
  for (const { corners } of facets) {
    for (let i = 0; i < 3; i++) {
      const from = corners[i];
      const to = corners[(i + 1) % 3];
      neighbours.link(from, to);
      if (from < to && homes[from] !== PINNED && homes[from] === homes[to]) shortEdges.push(from, to);
    }
  }
  const heirs = new Int32Array(points.length).map((_, index) => index);
  for (let i = 0; i < shortEdges.length; i += 2) {
    const kept = heirOf(heirs, shortEdges[i]);
    const lost = heirOf(heirs, shortEdges[i + 1]);
    if (kept === lost || !mayMerge(neighbours, kept, lost)) continue;
    neighbours.merge(kept, lost);
    heirs[lost] = kept;
  }
  for (let i = 0; i < heirs.length; i++) heirs[i] = heirOf(heirs, i);

  const { merged, numbers } = mergePoints(points, heirs, settle);
  const remaining: Facet[] = [];
  for (const { corners, face } of facets) {
    const a = numbers[heirs[corners[0]]];
    const b = numbers[heirs[corners[1]]];
    const c = numbers[heirs[corners[2]]];
    if (a !== b && b !== c && c !== a) remaining.push({ corners: [a, b, c], face });
  }
  return { points: merged, facets: remaining };
}

const heirOf = (heirs: Int32Array, index: number): number =>
  heirs[index] === index ? index : heirOf(heirs, heirs[index]);

/** Not where that would pinch a tube shut or flatten a tetrahedron. */
const mayMerge = (neighbours: Neighbours, a: number, b: number): boolean =>
  neighbours.shared(a, b) === 2 && neighbours.counts[a] + neighbours.counts[b] > 6;

/** Each heir moves to the mean of its points. `numbers` has the heirs' new indices. */
function mergePoints(
  points: readonly Vec3[],
  heirs: Int32Array,
  settle: (point: Vec3) => Vec3 | null,
): { merged: Vec3[]; numbers: Int32Array } {
  const sums = new Float64Array(3 * points.length);
  const counts = new Int32Array(points.length);
  for (let i = 0; i < points.length; i++) {
    for (let axis = 0; axis < 3; axis++) sums[3 * heirs[i] + axis] += points[i][axis];
    counts[heirs[i]]++;
  }
  const merged: Vec3[] = [];
  const numbers = new Int32Array(points.length);
  for (let i = 0; i < points.length; i++) {
    if (counts[i] === 0) continue;
    const moved = counts[i] > 1 ? settle(scale(vec3At(sums, i), 1 / counts[i])) : null;
    numbers[i] = merged.push(moved ?? points[i]) - 1;
  }
  return { merged, numbers };
}
