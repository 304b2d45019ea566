// From what a sample sees to the light that it brings.

import { add, cross, dot, negate, normalize, scale, sub, type Vec3 } from '../../geometry/vec3.ts';
import type { Coverage } from '../../prepare/coverage.ts';
import { hasBranches } from '../../prepare/materials.ts';
import type { Frame } from '../../prepare/prepared.ts';
import { alphaOf, branchesAt, type Eye, glow, lightShare, MIDDLE, untraced } from '../common/shading.ts';
import { pointAt, type Surface, surfaceAt, type Triangle } from '../common/surface.ts';
import { eyeFootprint, type Ray } from '../common/view.ts';

export function seenSurface(frame: Frame, triangle: Triangle, ray: Ray): Surface {
  const weights = weightsAt(triangle, ray);
  const footprint = eyeFootprint(frame, depthOf(pointAt(triangle, weights), ray));
  return surfaceAt(frame, triangle, weights, negate(normalize(ray.direction)), footprint);
}

export const depthOf = (position: Vec3, { origin, direction }: Ray): number =>
  dot(sub(position, origin), direction) / dot(direction, direction);

/** The light is premultiplied: alpha is how much the surface hides of what lies behind it. */
export function shadeSurface(
  frame: Frame,
  coverages: readonly Coverage[],
  surface: Surface,
  eye: Eye,
): { radiance: Vec3; alpha: number } {
  const alpha = alphaOf(coverages, surface);
  let radiance = glow(frame, surface);
  for (const light of frame.lighting.lights) radiance = add(radiance, lightShare(frame, light, surface, eye));
  if (!hasBranches(surface.material)) return { radiance: scale(radiance, alpha), alpha };
  const { reflected, refracted, through, mapped } = branchesAt(frame, surface);
  radiance = add(add(radiance, mapped), add(untraced(frame, reflected), untraced(frame, refracted)));
  return { radiance: scale(radiance, alpha), alpha: alpha * (1 - through) };
}

/**
 * Barycentric weights where the ray meets the triangle's plane, which makes them perspective-correct.
 * Snapping can leave that point just outside the triangle, so it is brought back.
 */
export function weightsAt({ corner, edges }: Triangle, { origin, direction }: Ray): Vec3 {
  const fromCorner = sub(origin, corner);
  const across = cross(direction, edges[1]);
  const area = dot(edges[0], across);
  const side = area < 0 ? -1 : 1;
  const u = side * dot(fromCorner, across);
  const v = side * dot(direction, cross(fromCorner, edges[0]));
  const weights: Vec3 = [Math.max(side * area - u - v, 0), Math.max(u, 0), Math.max(v, 0)];
  const total = weights[0] + weights[1] + weights[2];
  return total > 0 ? scale(weights, 1 / total) : MIDDLE;
}
