// A mesh's lists, read at a triangle.

import { unpackNormal } from '../../geometry/octahedral.ts';
import type { Vec2, Vec3 } from '../../geometry/vec3.ts';
import type { PreparedMesh } from '../../prepare/prepared.ts';
import { weighted } from './math.ts';
import type { Texel } from './texture.ts';

/**
 * A point of a true surface gets a tangent triangle, whose edges are its derivatives by v and by u. In place of indices
 * it has u and v, and then -1, or -2 if the second edge is reversed.
 */
export const isTangent = (indices: Vec3): boolean => indices[2] < 0;

export function uvsOf(mesh: PreparedMesh, indices: Vec3, uvSet: number): Vec2[] {
  if (isTangent(indices)) {
    const [u, v, mark] = indices;
    return [
      [u, v],
      [u, v + 1],
      [mark === -1 ? u + 1 : u - 1, v],
    ];
  }
  const uvs = uvSet === 1 ? mesh.uvs1 : mesh.uvs;
  return indices.map((vertex): Vec2 => (uvs ? [uvs[2 * vertex], uvs[2 * vertex + 1]] : [0, 0]));
}

export function colorAt({ colors }: PreparedMesh, indices: Vec3, weights: Vec3): Texel {
  if (!colors) return [1, 1, 1, 1];
  const color: Texel = [0, 0, 0, 0];
  for (let corner = 0; corner < 3; corner++) {
    for (let channel = 0; channel < 4; channel++)
      color[channel] += (weights[corner] * colors[4 * indices[corner] + channel]) / 65535;
  }
  return color;
}

/** In the mesh's space, with the bitangent's sign. */
export function tangentAt(
  { tangents }: PreparedMesh,
  indices: Vec3,
  weights: Vec3,
): { along: Vec3; side: number } | null {
  const packed = tangents && indices.map((vertex) => tangents[vertex]);
  if (!packed || packed.includes(0)) return null;
  return { along: weighted(packed.map(unpackNormal), weights), side: packed[0] & 1 ? -1 : 1 };
}
