// From a point on a triangle to all that shading needs, in world space.

import { transformNormal, transformPoint, transformVector } from '../../geometry/matrix.ts';
import { unpackNormal } from '../../geometry/octahedral.ts';
import { addScaled, cross, dot, negate, normalize, sub, type Vec2, type Vec3, vec3At } from '../../geometry/vec3.ts';
import type { Frame, Instance, PreparedMaterial } from '../../prepare/prepared.ts';
import { weighted } from './math.ts';

export interface Triangle {
  readonly instance: number;
  readonly indices: Vec3;
  readonly corner: Vec3;
  /** From `corner` to the other two. */
  readonly edges: readonly [Vec3, Vec3];
  /** At the corners, in the mesh's own space. */
  readonly normals: readonly Vec3[];
}

export function triangleOf({ instances, meshes }: Frame, instance: number, triangle: number): Triangle {
  const { mesh, toWorld } = instances[instance];
  const { positions, normals } = meshes[mesh];
  const indices = vec3At(meshes[mesh].indices, triangle);
  const a = vec3At(positions, indices[0]);
  const b = vec3At(positions, indices[1]);
  const c = vec3At(positions, indices[2]);
  return {
    instance,
    indices,
    corner: transformPoint(toWorld, a),
    edges: [transformVector(toWorld, sub(b, a)), transformVector(toWorld, sub(c, a))],
    normals: indices.map((vertex) => unpackNormal(normals[vertex])),
  };
}

/** `weights` are barycentric. */
export function pointAt({ corner, edges }: Triangle, weights: Vec3): Vec3 {
  return addScaled(addScaled(corner, edges[0], weights[1]), edges[1], weights[2]);
}

export interface Surface {
  readonly triangle: Triangle;
  readonly weights: Vec3;
  readonly position: Vec3;
  readonly toEye: Vec3;
  /** Whether the eye sees the front side. Both normals are turned to the side that it sees. */
  readonly front: boolean;
  readonly faceNormal: Vec3;
  readonly normal: Vec3;
  readonly material: PreparedMaterial;
}

/** `toEye` is of unit length. */
export function surfaceAt(frame: Frame, triangle: Triangle, weights: Vec3, toEye: Vec3): Surface {
  const instance = frame.instances[triangle.instance];
  const wound = normalize(cross(triangle.edges[0], triangle.edges[1]));
  const outward = instance.mirrored ? negate(wound) : wound;
  const front = dot(outward, toEye) >= 0;
  const faceNormal = front ? outward : negate(outward);
  const flat = frame.settings.shading === 'flat';
  const normal = flat ? faceNormal : worldNormal(instance, weighted(triangle.normals, weights), faceNormal);
  const material = frame.materials[instance.material];
  return { triangle, weights, position: pointAt(triangle, weights), toEye, front, faceNormal, normal, material };
}

/** Carries a mesh's normal into the world, on the same side as `side`. */
export function worldNormal({ toObject }: Instance, normal: Vec3, side: Vec3): Vec3 {
  const world = normalize(transformNormal(toObject, normal));
  return dot(world, side) >= 0 ? world : negate(world);
}

export function uvAt({ instances, meshes }: Frame, { triangle, weights }: Surface): Vec2 {
  const { uvs } = meshes[instances[triangle.instance].mesh];
  if (!uvs) return [0, 0];
  const corners = triangle.indices.map((vertex): Vec3 => [uvs[2 * vertex], uvs[2 * vertex + 1], 0]);
  const [u, v] = weighted(corners, weights);
  return [u, v];
}
