// The second half of compact cubes: the vertices around one node of the grid become one, which removes the slivers.

import type { Tessellation } from './field.ts';
import { add, scale, type Vec3 } from './vec3.ts';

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
  const neighbours = points.map(() => new Set<number>());
  const shortEdges: number[][] = [];
  for (const { corners } of facets) {
    for (let i = 0; i < 3; i++) {
      const from = corners[i];
      const to = corners[(i + 1) % 3];
      neighbours[from].add(to);
      neighbours[to].add(from);
      if (from < to && homes[from] !== PINNED && homes[from] === homes[to]) shortEdges.push([from, to]);
    }
  }
  const heirs = points.map((_, index) => index);
  const heirOf = (index: number): number => (heirs[index] === index ? index : heirOf(heirs[index]));
  const clusters = points.map((point) => [point]);
  for (const edge of shortEdges) {
    const [kept, lost] = edge.map(heirOf);
    if (kept === lost || !collapse(neighbours, kept, lost)) continue;
    heirs[lost] = kept;
    clusters[kept].push(...clusters[lost].splice(0));
  }

  const merged: Vec3[] = [];
  const numbers = clusters.map((cluster) => {
    if (cluster.length === 1) merged.push(cluster[0]);
    if (cluster.length > 1) merged.push(settle(scale(cluster.reduce(add), 1 / cluster.length)) ?? cluster[0]);
    return merged.length - 1;
  });
  return {
    points: merged,
    facets: facets
      .map(({ corners, face }) => ({ corners: corners.map((corner) => numbers[heirOf(corner)]), face }))
      .filter(({ corners: [a, b, c] }) => a !== b && b !== c && c !== a),
  };
}

/** Refuses where that would pinch a tube shut or flatten a tetrahedron. */
function collapse(neighbours: readonly Set<number>[], kept: number, lost: number): boolean {
  const shared = [...neighbours[lost]].filter((other) => neighbours[kept].has(other));
  if (shared.length !== 2 || neighbours[kept].size + neighbours[lost].size <= 6) return false;
  for (const other of neighbours[lost]) {
    neighbours[other].delete(lost);
    if (other === kept) continue;
    neighbours[other].add(kept);
    neighbours[kept].add(other);
  }
  return true;
}
