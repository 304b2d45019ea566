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
  ONE,
  scale,
  sub,
  type Vec2,
  type Vec3,
  vec3At,
  ZERO,
} from '../../geometry/vec3.ts';
import { cullsBacks } from '../../prepare/coverage.ts';
import { maskCell } from '../../prepare/masks.ts';
import { distributes } from '../../prepare/materials.ts';
import { memoWeak } from '../../prepare/memo.ts';
import type { Frame, PreparedLight } from '../../prepare/prepared.ts';
import { isTangent } from '../common/geometry.ts';
import { incidence } from '../common/lights.ts';
import { weighted } from '../common/math.ts';
import { type Dice, FOR, sobolPair } from '../common/random.ts';
import { type Footprint, type Surface, surfaceAt, type Triangle } from '../common/surface.ts';
import { eyeFootprint, eyeRay, type Ray } from '../common/view.ts';
import { frameAround, inDisk } from '../common/warps.ts';
import { type Hit, type Query, triangleAt } from './hits.ts';

/** A few units in the last place of a float. */
export const ROUNDING = 2 ** -22;
/** Shadow rays end above a patch by this share of its radius. */
const PATCH_CLEARANCE = 1e-2;
export const FAR_AWAY = 1e30;

const abs = (v: Vec3): Vec3 => map(v, Math.abs);

export interface PathRay extends Ray {
  /** 0 for the eye ray. */
  readonly bounce: number;
  /** How much of what the ray sees reaches the eye. */
  readonly weight: Vec3;
  /** From the eye to the origin, for the ray's footprint. */
  readonly travelled: number;
  /** The greatest roughness that has spread the path. */
  readonly blur: number;
  readonly dice: Dice;
}

/** Through a thin lens, if there is one: all of a sample's rays meet at the depth that is in focus. */
export function firstRay(frame: Frame, dice: Dice, offset: Vec2): PathRay {
  const { aperture, focus, rayDirection } = frame.camera;
  let { origin, direction } = eyeRay(frame, dice.pixel, offset);
  if (aperture > 0 && distributes(frame.settings)) {
    const axes = [normalize(rayDirection.perX), normalize(rayDirection.perY), ZERO];
    const aside = scale(weighted(axes, inDisk(sobolPair(dice, FOR.lens))), aperture);
    [origin, direction] = [add(origin, aside), addScaled(direction, aside, -1 / focus)];
  }
  return { origin, direction, bounce: 0, weight: ONE, travelled: 0, blur: 0, dice };
}

export const cellOf = ({ pixel, index }: Dice): number => maskCell(pixel[0], pixel[1], index);

export function queryOf(frame: Frame, ray: PathRay, passed?: Hit): Query {
  const fromEye = ray.bounce === 0;
  const [near, far] = fromEye ? [frame.camera.near, frame.camera.far] : [0, FAR_AWAY];
  return { ray, near, far, culls: fromEye && cullsBacks(frame), tints: false, cell: cellOf(ray.dice), passed };
}

export function surfaceOf(frame: Frame, ray: PathRay, hit: Hit): Surface {
  const triangle = triangleAt(frame, hit);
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
export function clearance(frame: Frame, surface: Surface, ray: Ray): Vec3 {
  const { triangle, position, faceNormal } = surface;
  const { toObject, toWorld } = frame.instances[triangle.instance];
  const inWorld = magnitudes(toWorld, add(extentOf(frame, triangle, ray), magnitudes(toObject, position)));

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

/** The size, in the mesh's space, of the numbers that finding the hit rounded. A true surface is found from the ray's origin. */
function extentOf({ instances, meshes }: Frame, { instance, indices, corner }: Triangle, ray: Ray): Vec3 {
  const { mesh, toObject } = instances[instance];
  if (isTangent(indices)) {
    const size = Math.max(largest(abs(transformPoint(toObject, corner))), 1);
    // A formula rounds at each of its steps.
    const roundings = 'program' in (meshes[mesh].exact ?? {}) ? 64 : 8;
    return addScaled(scale(ONE, roundings * size), magnitudes(toObject, ray.origin), 2);
  }
  const [a, b, c] = indices.map((vertex) => abs(vec3At(meshes[mesh].positions, vertex)));
  return map([0, 1, 2], (axis) => Math.max(a[axis], b[axis], c[axis]));
}

const unsigned = memoWeak((matrix: Matrix) => matrix.map(Math.abs));

/** The size of the terms that are summed to transform a point. */
function magnitudes(matrix: Matrix, point: Vec3): Vec3 {
  return transformPoint(unsigned(matrix), abs(point));
}

/** The light, moved to a point of its disk. */
export function spreadLight(light: PreparedLight, origin: Vec3, u: Vec2): PreparedLight {
  const { kind, position, direction, radius } = light;
  const axis = kind === 'patch' || kind === 'directional' ? direction : normalize(sub(position, origin));
  const aside = scale(weighted(frameAround(axis), inDisk(u)), radius);
  return kind === 'directional'
    ? { ...light, direction: normalize(add(direction, aside)) }
    : { ...light, position: add(position, aside) };
}

export function shadowQuery(light: PreparedLight, origin: Vec3, cell: number): Query {
  const { toLight, distance } = incidence(light, origin);
  const reach = Math.min(distance, FAR_AWAY);
  let margin = 8 * ROUNDING * (largest(abs(light.position)) + reach);
  if (light.kind === 'patch') {
    margin = (margin + PATCH_CLEARANCE * light.radius) / Math.max(-dot(light.direction, toLight), 1e-3);
  }
  return {
    ray: { origin, direction: toLight },
    near: 0,
    far: reach - margin,
    culls: false,
    tints: true,
    cell,
    passed: undefined,
  };
}
