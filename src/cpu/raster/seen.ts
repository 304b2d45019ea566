// From what a sample sees to the light that it brings.

import {
  add,
  addScaled,
  cross,
  dot,
  largest,
  mix,
  negate,
  normalize,
  scale,
  sub,
  type Vec3,
  ZERO,
} from '../../geometry/vec3.ts';
import { type Coverage, coveragesOf } from '../../prepare/coverage.ts';
import { cueColorOf } from '../../prepare/effects.ts';
import { hasBranches, POLISH } from '../../prepare/materials.ts';
import type { Frame } from '../../prepare/prepared.ts';
import { type ShadowPlan, shadowPlanOf } from '../../prepare/shadow-maps.ts';
import { branchesAt, untraced } from '../common/branches.ts';
import { bulge } from '../common/bulge.ts';
import { probe } from '../common/probe.ts';
import { alphaOf, type Eye, glow, lightShare, MIDDLE } from '../common/shading.ts';
import { pointAt, type Surface, surfaceAt, type Triangle } from '../common/surface.ts';
import { cameraEye, cueShare, depthAt, eyeFootprint, type Ray } from '../common/view.ts';
import { type ShadowMaps, unshadowed } from './shadow_maps.ts';

export function seenSurface(frame: Frame, triangle: Triangle, ray: Ray): Surface {
  const weights = weightsAt(triangle, ray);
  const footprint = eyeFootprint(frame, depthOf(pointAt(triangle, weights), ray));
  return surfaceAt(frame, triangle, weights, negate(normalize(ray.direction)), footprint);
}

export const depthOf = (position: Vec3, { origin, direction }: Ray): number =>
  dot(sub(position, origin), direction) / dot(direction, direction);

/** Holds what all the surfaces of a frame share. */
export class SurfaceShader {
  private readonly coverages: readonly Coverage[];
  private readonly eye: Eye;
  private readonly shadows: ShadowPlan | null;

  constructor(
    private readonly frame: Frame,
    private readonly shadowMaps: ShadowMaps,
  ) {
    this.coverages = coveragesOf(frame);
    this.eye = cameraEye(frame);
    this.shadows = shadowPlanOf(frame);
  }

  /** The light is premultiplied: alpha is how much the surface hides of what lies behind it. */
  shadeSurface(surface: Surface): { radiance: Vec3; alpha: number } {
    const { frame } = this;
    const faded = cueShare(frame, depthAt(frame, surface.position));
    const alpha = alphaOf(this.coverages, surface);
    probe?.noteSurface(surface, alpha * (1 - faded));
    let [radiance, hidden] = [add(glow(frame, surface, POLISH), this.directLight(surface)), 1];
    if (hasBranches(surface.material)) {
      const { reflected, refracted, through, mapped } = branchesAt(frame, surface, POLISH);
      radiance = add(add(radiance, mapped), add(untraced(frame, reflected), untraced(frame, refracted)));
      hidden -= through;
    }
    if (faded > 0) radiance = mix(radiance, scale(cueColorOf(frame), hidden), faded);
    return { radiance: scale(radiance, alpha), alpha: alpha * hidden };
  }

  private directLight(surface: Surface): Vec3 {
    const { frame, shadows, shadowMaps } = this;
    const point = shadows ? add(surface.position, bulge(frame, surface)) : surface.position;
    return frame.lighting.lights.reduce((sum, light, index) => {
      const share = lightShare(frame, light, surface, this.eye);
      const lit = shadows && largest(share) > 0 ? unshadowed(shadows, shadowMaps, index, light, surface, point) : 1;
      probe?.noteLight(index, scale(share, lit));
      return addScaled(sum, share, lit);
    }, ZERO);
  }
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
