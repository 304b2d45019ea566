// What framing and emitters need to know of the geometry.

import type { Bounds } from '../geometry/bounds.ts';
import { edgesOf } from '../geometry/edges.ts';
import { transformNormal } from '../geometry/matrix.ts';
import { transformArea } from '../geometry/transform.ts';
import { add, dot, normalize, type Vec3, vec3At, ZERO } from '../geometry/vec3.ts';
import type { Layout, Placement } from './layout.ts';
import { memoWeak } from './memo.ts';
import type { PreparedMesh } from './prepared.ts';

/** After this many vertices, `reach` makes do with bounds. */
const VERTEX_BUDGET = 2e6;

/** A triangle's normal times its area. */
export function faceArea({ positions: p, indices }: PreparedMesh, triangle: number): Vec3 {
  const a = 3 * indices[3 * triangle];
  const b = 3 * indices[3 * triangle + 1];
  const c = 3 * indices[3 * triangle + 2];
  const ux = p[b] - p[a];
  const uy = p[b + 1] - p[a + 1];
  const uz = p[b + 2] - p[a + 2];
  const vx = p[c] - p[a];
  const vy = p[c + 1] - p[a + 1];
  const vz = p[c + 2] - p[a + 2];
  return [(uy * vz - uz * vy) / 2, (uz * vx - ux * vz) / 2, (ux * vy - uy * vx) / 2];
}

const meshFacing = memoWeak((mesh: PreparedMesh): Vec3 => {
  let sum = ZERO;
  for (let triangle = 0; 3 * triangle < mesh.indices.length; triangle++) sum = add(sum, faceArea(mesh, triangle));
  return sum;
});

/** The normal of a mesh that lies in one plane. */
export const flatNormalOf = memoWeak((mesh: PreparedMesh): Vec3 | false => {
  const normal = normalize(meshFacing(mesh));
  const level = dot(normal, vec3At(mesh.positions, 0));
  for (let vertex = 0; vertex < mesh.normals.length; vertex++) {
    if (Math.abs(dot(normal, vec3At(mesh.positions, vertex)) - level) > 1e-6) return false;
  }
  return normal.some(Boolean) && normal;
});

/** Whether a mesh is flat, or closed and convex. A large one is not searched, and counts as neither. */
export const isConvex = memoWeak((mesh: PreparedMesh): boolean => {
  const { positions, indices } = mesh;
  if (flatNormalOf(mesh)) return true;
  if (indices.length > 3 * 512 || edgesOf(positions, indices, 0).length !== indices.length) return false;
  const vertices = Array.from(mesh.normals, (_, vertex) => vec3At(positions, vertex));
  return Array.from({ length: indices.length / 3 }).every((_, triangle) => {
    const normal = normalize(faceArea(mesh, triangle));
    const level = dot(normal, vertices[indices[3 * triangle]]);
    return vertices.every((vertex) => dot(normal, vertex) <= level + 1e-5);
  });
});

/** The sum of all normals, weighted by area. It is zero for closed surfaces, and as large as the opening of others. */
export function facingOf({ meshes, placements }: Layout): Vec3 {
  return placements.reduce((sum, { mesh, matrix }) => add(sum, transformArea(matrix, meshFacing(meshes[mesh]))), ZERO);
}

/** The largest dot product of a direction with a point of a box. */
export function boundsReach({ min, max }: Bounds, direction: Vec3): number {
  let sum = 0;
  for (let axis = 0; axis < 3; axis++) sum += direction[axis] * (direction[axis] > 0 ? max : min)[axis];
  return sum;
}

/** The largest dot product of a direction with a vertex. It errs only upward. */
export function reach({ meshes, placements, strokeMeshes, strokes }: Layout, direction: Vec3): number {
  return Math.max(reachOf(meshes, placements, direction), reachOf(strokeMeshes, strokes, direction));
}

function reachOf(
  meshes: readonly { positions: Float32Array }[],
  placements: readonly Placement[],
  direction: Vec3,
): number {
  if (placements.length === 0) return -Infinity;
  let budget = VERTEX_BUDGET;
  const vertexReach = ({ mesh, matrix }: Placement): number => {
    const { positions } = meshes[mesh];
    const [x, y, z] = transformNormal(matrix, direction);
    let most = -Infinity;
    for (let i = 0; i < positions.length; i += 3) {
      most = Math.max(most, x * positions[i] + y * positions[i + 1] + z * positions[i + 2]);
    }
    budget -= positions.length / 3;
    return most + dot(direction, [matrix[12], matrix[13], matrix[14]]);
  };

  // Once the likeliest placement is measured, the bounds of most others rule them out.
  const limits = placements.map(({ bounds }) => boundsReach(bounds, direction));
  const likeliest = limits.reduce((best, limit, i) => (limit > limits[best] ? i : best), 0);
  let most = vertexReach(placements[likeliest]);
  for (let i = 0; i < limits.length; i++) {
    if (i !== likeliest && limits[i] > most) most = Math.max(most, budget > 0 ? vertexReach(placements[i]) : limits[i]);
  }
  return most;
}
