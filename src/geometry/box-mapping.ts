// Gives a field's surface its normals, and the UVs of the side of the bounds that each point faces most.

import { type Bounds, centreOf } from './bounds.ts';
import { CURVED, type Facet, type Field, project, type Tessellation } from './field.ts';
import type { Mesh } from './mesh.ts';
import { add, cross, distance, dot, largest, length, map, mix, normalize, scale, sub, type Vec3 } from './vec3.ts';

/** The side changes where the gradient is perpendicular to one of these. */
const SEAMS: readonly Vec3[] = [
  [1, 1, 0],
  [1, -1, 0],
  [0, 1, 1],
  [0, 1, -1],
  [1, 0, 1],
  [-1, 0, 1],
];

/** The UVs are those of `boxSheet` in trace/tangent. */
export function boxMapped(surface: Tessellation, field: Field, bounds: Bounds): Mesh {
  const { points, facets } = SEAMS.reduce((whole, seam) => cutAlong(seam, whole, field, bounds), surface);
  const [centre, size] = [centreOf(bounds), sub(bounds.max, bounds.min)];
  const [positions, normals, uvs, indices]: number[][] = [[], [], [], []];
  const known = new Map<number, number>();
  for (const { corners, face } of facets) {
    const side = face || sideFacing(field.gradient(scale(corners.map((i) => points[i]).reduce(add), 1 / 3)));
    for (const corner of corners) {
      const key = 16 * corner + 2 * side + Number(face === CURVED);
      const index = known.get(key) ?? known.size;
      indices.push(index);
      if (index < known.size) continue;
      known.set(key, index);
      const point = points[corner];
      const outward = map([1, 3, 5], (high) => Number(side === high) - Number(side === high + 1));
      const down: Vec3 = [0, Math.abs(outward[1]) - 1, outward[1]];
      positions.push(...point);
      normals.push(...(face === CURVED ? normalize(field.gradient(point)) : outward));
      for (const axis of [cross(outward, down), down]) {
        uvs.push(0.5 + dot(sub(point, centre), axis) / Math.abs(dot(size, axis)));
      }
    }
  }
  return {
    positions: new Float64Array(positions),
    normals: new Float32Array(normals),
    uvs: new Float32Array(uvs),
    indices: new Uint32Array(indices),
  };
}

function sideFacing(direction: Vec3): number {
  const sizes = map(direction, Math.abs);
  const axis = Math.max(sizes.indexOf(largest(sizes)), 0);
  return 1 + 2 * axis + Number(direction[axis] < 0);
}

/** Splits the edges of curved facets that cross a seam, so that the seam is a clean line. */
function cutAlong(seam: Vec3, whole: Tessellation, field: Field, bounds: Bounds): Tessellation {
  const points = [...whole.points];
  const heights = points.map((point) => {
    const gradient = field.gradient(point);
    return Math.abs(dot(gradient, seam)) > 1e-4 * length(gradient) ? dot(gradient, seam) : 0;
  });
  const crosses = (a: number, b: number): boolean => heights[a] * heights[b] < 0;
  const cuts = new Map<number, number>();
  const keyOf = (a: number, b: number): number => Math.min(a, b) * heights.length + Math.max(a, b);
  for (const { corners, face } of whole.facets) {
    for (let i = 0; face === CURVED && i < 3; i++) {
      const a = corners[i];
      const b = corners[(i + 1) % 3];
      if (!crosses(a, b) || cuts.has(keyOf(a, b))) continue;
      const [from, to] = [points[a], points[b]];
      const between = mix(from, to, heights[a] / (heights[a] - heights[b]));
      const start = map([0, 1, 2], (axis) => (from[axis] === to[axis] ? from[axis] : between[axis]));
      cuts.set(keyOf(a, b), points.push(project(field, start, bounds, distance(from, to)) ?? start) - 1);
    }
  }

  const facets: Facet[] = [];
  function split(facet: Facet): void {
    const { corners, face } = facet;
    const i = corners.findIndex((a, k) => crosses(a, corners[(k + 1) % 3]) && cuts.has(keyOf(a, corners[(k + 1) % 3])));
    if (i < 0) {
      facets.push(facet);
      return;
    }
    const [a, b, c] = [corners[i], corners[(i + 1) % 3], corners[(i + 2) % 3]];
    const cut = cuts.get(keyOf(a, b)) ?? a;
    split({ corners: [a, cut, c], face });
    split({ corners: [cut, b, c], face });
  }
  for (const facet of whole.facets) split(facet);
  return { points, facets };
}
