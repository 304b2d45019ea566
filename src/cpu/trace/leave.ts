// Where rays start from a surface, and where shadow rays end. The margins are single precision's, as on the GPU.

import { type Matrix, transformPoint } from '../../geometry/matrix.ts';
import {
  add,
  addScaled,
  cross,
  dot,
  largest,
  length,
  map,
  negate,
  normalize,
  scale,
  sub,
  type Vec3,
  vec3At,
} from '../../geometry/vec3.ts';
import { memoWeak } from '../../prepare/memo.ts';
import type { Frame, PreparedLight } from '../../prepare/prepared.ts';
import { incidence } from '../common/lights.ts';
import { type Footprint, type Surface, surfaceAt, triangleOf } from '../common/surface.ts';
import { eyeFootprint, type Ray } from '../common/view.ts';
import type { Hit, Query } from './traverse.ts';
import type { PathRay } from './whitted.ts';

/** A few units in the last place of a float. */
const ROUNDING = 2 ** -22;
/** Shadow rays end above a patch by this share of its radius. */
const PATCH_CLEARANCE = 1e-3;
export const FAR_AWAY = 1e30;

const abs = (v: Vec3): Vec3 => map(v, Math.abs);

export function surfaceOf(frame: Frame, ray: PathRay, hit: Hit): Surface {
  const triangle = triangleOf(frame, hit.instance, hit.triangle);
  return surfaceAt(frame, triangle, hit.weights, negate(normalize(ray.direction)), footprintOf(frame, ray, hit.t));
}

/** After a bounce, a ray is taken to go on widening as the eye ray did. */
function footprintOf(frame: Frame, { direction, bounce, travelled }: PathRay, t: number): Footprint {
  const footprint = eyeFootprint(frame, travelled + t);
  if (bounce === 0) return footprint;
  const across = scale(
    normalize(cross(direction, Math.abs(direction[1]) > 0.8 ? [1, 0, 0] : [0, 1, 0])),
    length(footprint[0]),
  );
  return [across, cross(direction, across)];
}

/** The step from a hit to a point that is surely on the side that the ray came from. */
export function clearance({ instances, meshes }: Frame, surface: Surface, ray: Ray): Vec3 {
  const { triangle, position, faceNormal } = surface;
  const { mesh, toObject, toWorld } = instances[triangle.instance];
  const [a, b, c] = triangle.indices.map((vertex) => abs(vec3At(meshes[mesh].positions, vertex)));
  const corners = map([0, 1, 2], (axis) => Math.max(a[axis], b[axis], c[axis]));
  const inWorld = magnitudes(toWorld, add(corners, magnitudes(toObject, position)));

  // A sliver's normal is the small difference of large products, so its plane is less sure.
  const [u, v] = triangle.edges.map(normalize);
  const products = map(
    [0, 1, 2],
    (i) => Math.abs(u[(i + 1) % 3] * v[(i + 2) % 3]) + Math.abs(u[(i + 2) % 3] * v[(i + 1) % 3]),
  );
  const tilt = dot(products, abs(sub(position, triangle.corner))) / Math.max(length(cross(u, v)), 1e-4);

  // Backing along the ray keeps a hit in a corner from slipping through the other wall.
  const back = 8 * (largest(abs(position)) + largest(abs(ray.origin)));
  return scale(addScaled(scale(faceNormal, dot(abs(faceNormal), inWorld) + tilt), surface.toEye, back), ROUNDING);
}

const unsigned = memoWeak((matrix: Matrix) => matrix.map(Math.abs));

/** The size of the terms that are summed to transform a point. */
function magnitudes(matrix: Matrix, point: Vec3): Vec3 {
  return transformPoint(unsigned(matrix), abs(point));
}

export function shadowQuery(light: PreparedLight, origin: Vec3, cell: number): Query {
  const { toLight, distance } = incidence(light, origin);
  const reach = Math.min(distance, FAR_AWAY);
  let margin = 8 * ROUNDING * (largest(abs(light.position)) + reach);
  if (light.kind === 'patch') {
    margin = (margin + PATCH_CLEARANCE * Math.sqrt(light.falloff[0])) / Math.max(-dot(light.direction, toLight), 1e-3);
  }
  return { ray: { origin, direction: toLight }, near: 0, far: reach - margin, culls: false, cell };
}
