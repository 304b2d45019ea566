// Where a ray of a volley starts, and the surface that stops it.

import { add, cross, dot, negate, normalize, scale, type Vec2, type Vec3, ZERO } from '../../geometry/vec3.ts';
import type { Coverage } from '../../prepare/coverage.ts';
import type { Frame } from '../../prepare/prepared.ts';
import { type PatchPoints, POINTS_PER_PATCH, type Shot } from '../../prepare/transport.ts';
import { weighted } from '../common/math.ts';
import { type Dice, FOR, PAIRS_PER_BOUNCE, sobolPair } from '../common/random.ts';
import { alphaOf } from '../common/shading.ts';
import { type Footprint, type Surface, surfaceAt, triangleOf } from '../common/surface.ts';
import type { Ray } from '../common/view.ts';
import { frameAround, inDisk } from '../common/warps.ts';
import type { SourceSampler } from '../path/sources.ts';
import { type Hit, triangleAt } from '../trace/hits.ts';
import { cellOf, clearance, FAR_AWAY } from '../trace/leave.ts';
import type { Traversal } from '../trace/traverse.ts';

/** The blended surfaces that a ray may pass before one stops it for sure. */
const MOST_VEILS = 8;
/** A point that comes from weights, not from a ray, is rounded more. */
const MARGIN = 4;
const NO_FOOTPRINT: Footprint = [ZERO, ZERO];

/** What a volley's rays share. */
export interface Range {
  readonly frame: Frame;
  readonly points: PatchPoints;
  /** The same words, as floats. */
  readonly weights: Float32Array;
  readonly coverages: readonly Coverage[];
  readonly traversal: Traversal;
  readonly sources: SourceSampler;
}

export const draw = (dice: Dice, pair: number, bounce: number): Vec2 =>
  sobolPair(dice, pair + PAIRS_PER_BOUNCE * bounce);

/** A point of a triangle, seen from straight above its front or its back. */
export function surfaceFrom(frame: Frame, instance: number, index: number, weights: Vec3, back: boolean): Surface {
  const triangle = triangleOf(frame, instance, index);
  const wound = normalize(cross(triangle.edges[0], triangle.edges[1]));
  const toEye = back === frame.instances[instance].mirrored ? wound : negate(wound);
  return surfaceAt(frame, triangle, weights, toEye, NO_FOOTPRINT);
}

/** The random numbers for one of a shot's rays, and the surface where it starts. */
export function begin({ frame, points, weights }: Range, { side, first }: Shot, ray: number): [Dice, Surface] {
  const index = first + ray;
  const at = 4 * ((side >> 1) * POINTS_PER_PATCH + (index % POINTS_PER_PATCH));
  const [u, v] = [weights[at + 2], weights[at + 3]];
  const surface = surfaceFrom(frame, points[at], points[at + 1], [1 - u - v, u, v], side % 2 === 1);
  return [{ pixel: [side, 0], index, seed: frame.settings.seed }, surface];
}

/** The step to the side of a surface that is seen. */
export function liftOf(frame: Frame, surface: Surface): Vec3 {
  return scale(clearance(frame, surface, { origin: surface.position, direction: negate(surface.toEye) }), MARGIN);
}

export function diffuseRay(frame: Frame, dice: Dice, surface: Surface): Ray {
  const aside = inDisk(draw(dice, FOR.direction, 0));
  const local: Vec3 = [aside[0], aside[1], Math.sqrt(Math.max(1 - dot(aside, aside), 1e-8))];
  return {
    origin: add(surface.position, liftOf(frame, surface)),
    direction: weighted(frameAround(surface.faceNormal), local),
  };
}

/** A blended surface is there as often as it is opaque. */
export function stopOf(
  { frame, coverages, traversal }: Range,
  dice: Dice,
  ray: Ray,
  bounce: number,
): [Hit, Surface] | null {
  let passed: Hit | undefined;
  for (let veils = 0; ; veils++) {
    const hit = traversal.closestHit({
      ray,
      near: 0,
      far: FAR_AWAY,
      culls: false,
      tints: false,
      cell: cellOf(dice),
      passed,
    });
    if (!hit) return null;
    const surface = surfaceAt(frame, triangleAt(frame, hit), hit.weights, negate(ray.direction), NO_FOOTPRINT);
    const alpha = alphaOf(coverages, surface);
    if (alpha === 1 || veils === MOST_VEILS || draw(dice, FOR.survival, bounce + 256 * veils)[1] < alpha)
      return [hit, surface];
    passed = hit;
  }
}
