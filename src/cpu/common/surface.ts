// From a point on a triangle to all that shading needs, in world space.

import { transformNormal, transformPoint, transformVector } from '../../geometry/matrix.ts';
import { unpackNormal } from '../../geometry/octahedral.ts';
import {
  add,
  addScaled,
  cross,
  dot,
  length,
  mul,
  negate,
  normalize,
  scale,
  sub,
  type Vec2,
  type Vec3,
  vec3At,
  ZERO,
} from '../../geometry/vec3.ts';
import type { Frame, Instance, PreparedMaterial } from '../../prepare/prepared.ts';
import { type Lobes, lobesOf } from './brdf.ts';
import { isTangent, tangentAt, uvsOf } from './geometry.ts';
import { lookupOf, type Spot } from './lookup.ts';
import { type Mapped, materialAt } from './maps.ts';
import { weighted } from './math.ts';

export interface Triangle {
  readonly instance: number;
  readonly index: number;
  readonly indices: Vec3;
  readonly corner: Vec3;
  /** From `corner` to the other two. */
  readonly edges: readonly [Vec3, Vec3];
  /** At the corners, in the mesh's own space. */
  readonly normals: readonly Vec3[];
}

export function triangleOf({ instances, meshes }: Mapped, instance: number, triangle: number): Triangle {
  const { mesh, toWorld } = instances[instance];
  const { positions, normals } = meshes[mesh];
  const indices = vec3At(meshes[mesh].allIndices, triangle);
  const a = vec3At(positions, indices[0]);
  const b = vec3At(positions, indices[1]);
  const c = vec3At(positions, indices[2]);
  return {
    instance,
    index: triangle,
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
  readonly lobes: Lobes;
}

/** The steps to the rays of the next pixels: across, and down. */
export type Footprint = readonly [Vec3, Vec3];

/** `toEye` is of unit length. */
export function surfaceAt(frame: Frame, triangle: Triangle, weights: Vec3, toEye: Vec3, footprint: Footprint): Surface {
  const instance = frame.instances[triangle.instance];
  const wound = normalize(cross(triangle.edges[0], triangle.edges[1]));
  const outward = instance.mirrored ? negate(wound) : wound;
  const front = dot(outward, toEye) >= 0;
  const faceNormal = front ? outward : negate(outward);
  const { shading } = frame.settings;
  let normal =
    shading === 'flat' || isTangent(triangle.indices)
      ? faceNormal
      : worldNormal(instance, weighted(triangle.normals, weights), faceNormal);
  const spot = spotOf(frame, triangle, weights, spreadOf(triangle, toEye, footprint));
  const material = materialAt(frame, spot);
  if (shading === 'phong' && material.bump.some(Boolean)) {
    const side = front ? 1 : -1;
    normal = scale(normalize(weighted(tangentFrame(frame, triangle, spot, scale(normal, side)), material.bump)), side);
  }
  if (shading === 'phong' && material.slope.some(Boolean)) {
    const slope = scale(worldSlope(instance, triangle, spot, material.slope), front ? 1 : -1);
    normal = normalize(addScaled(sub(normal, slope), normal, dot(normal, slope)));
  }
  const lobes = lobesOf(material, dot(normal, toEye));
  return { triangle, weights, position: pointAt(triangle, weights), toEye, front, faceNormal, normal, material, lobes };
}

const NO_SPREAD: Spot['spread'] = [
  [0, 0],
  [0, 0],
];

export function spotOf({ instances, materials }: Mapped, triangle: Triangle, weights: Vec3, spread = NO_SPREAD): Spot {
  const { instance, indices, edges } = triangle;
  const { toObject, own, material } = instances[instance];
  const needsPoint = materials[material].maps.some(({ placing, relief }) => placing !== 'uvs' || relief);
  if (!needsPoint) return { instance, indices, weights, spread, point: ZERO, edges };
  const toOwn = (edge: Vec3): Vec3 => mul(transformVector(toObject, edge), own.ownScale);
  const point = add(own.ownOffset, mul(transformPoint(toObject, pointAt(triangle, weights)), own.ownScale));
  return { instance, indices, weights, spread, point, edges: [toOwn(edges[0]), toOwn(edges[1])] };
}

/** Bumps grow with the object, so that scaling it leaves their slopes alone. */
function worldSlope({ toObject, own }: Instance, triangle: Triangle, spot: Spot, slope: Vec3): Vec3 {
  const growth = Math.sqrt(length(cross(...triangle.edges)) / Math.max(length(cross(...spot.edges)), 1e-30));
  return scale(transformNormal(toObject, mul(slope, own.ownScale)), growth);
}

/** Slides a footprint along the ray into the triangle's plane, and measures it in the triangle's edges. */
function spreadOf({ edges }: Triangle, toEye: Vec3, [across, down]: Footprint): Spot['spread'] {
  const [u, v] = [cross(toEye, edges[1]), cross(edges[0], toEye)];
  const area = Math.max(Math.abs(dot(edges[0], u)), 1e-30);
  return [
    [dot(across, u) / area, dot(across, v) / area],
    [dot(down, u) / area, dot(down, v) / area],
  ];
}

/** A map that lies this thinly on a face, as a projection does on one that it sees edge on, has no axes there. */
const COLLAPSED = 1e-4;

/** The axes of a normal map: from the mesh's tangents, or where it has none, from how the map lies on the triangle. */
function tangentFrame(frame: Frame, triangle: Triangle, spot: Spot, outward: Vec3): Vec3[] {
  const { mesh, material, toWorld, mirrored } = frame.instances[triangle.instance];
  const given = tangentAt(frame.meshes[mesh], triangle.indices, spot.weights);
  let along = given ? transformVector(toWorld, given.along) : ZERO;
  let side = given?.side ?? 0;
  const map = frame.materials[material].maps.find(({ channels }) => 'normal' in channels);
  if (map && (!given || map.placing !== 'uvs')) {
    const [a, b] = lookupOf(frame, map, spot).edges;
    const area = a[0] * b[1] - a[1] * b[0];
    const winding = Math.abs(area) > COLLAPSED * (dot(a, a) + dot(b, b)) ? Math.sign(area) : 0;
    along = addScaled(scale(triangle.edges[0], b[1] * winding), triangle.edges[1], -a[1] * winding);
    // v runs down a picture, and a map's green points up it.
    side = -winding;
  }
  const tangent = normalize(addScaled(along, outward, -dot(outward, along)));
  return [tangent, scale(cross(outward, tangent), mirrored ? -side : side), outward];
}

/** Carries a mesh's normal into the world, on the same side as `side`. */
export function worldNormal({ toObject }: Instance, normal: Vec3, side: Vec3): Vec3 {
  const world = normalize(transformNormal(toObject, normal));
  return dot(world, side) >= 0 ? world : negate(world);
}

export function uvAt({ instances, meshes }: Frame, { triangle, weights }: Surface): Vec2 {
  const corners = uvsOf(meshes[instances[triangle.instance].mesh], triangle.indices, 0).map((uv): Vec3 => [...uv, 0]);
  const [u, v] = weighted(corners, weights);
  return [u, v];
}
