// The light that leaves a surface, in the parts that a method puts together:
//   glow + the sum of each visible light's share + what the two branches see.

import {
  add,
  addScaled,
  dot,
  largest,
  mul,
  negate,
  normalize,
  scale,
  splat,
  type Vec3,
  vec3At,
  ZERO,
} from '../../geometry/vec3.ts';
import type { Coverage } from '../../prepare/coverage.ts';
import type { Frame, PreparedLight } from '../../prepare/prepared.ts';
import { mirrorNormal, sharpness } from './branches.ts';
import { brdf } from './brdf.ts';
import { environmentIn, environmentOn } from './environment.ts';
import { incidence } from './lights.ts';
import { reflect, saturate, weighted } from './math.ts';
import { probe } from './probe.ts';
import { solvedAt } from './solution.ts';
import { pointAt, type Surface, worldNormal } from './surface.ts';

/** Where a surface is seen from: a point (w = 1), or for a parallel view a direction (w = 0). */
export interface Eye {
  readonly xyz: Vec3;
  readonly w: 0 | 1;
}

const toward = (eye: Eye, position: Vec3): Vec3 => normalize(addScaled(eye.xyz, position, -eye.w));

/** What a surface shows with every light off. */
export function glow(frame: Frame, surface: Surface, polish: number): Vec3 {
  const { material, lobes } = surface;
  const open = environmentOn(frame, surface.normal);
  const around = frame.solution ? vec3At(solvedAt(frame.solution, surface), 0) : open;
  const ambient = mul(lobes.base, frame.lighting.ambient);
  let lit = add(ambient, mul(lobes.diffuse, around));
  if (largest(lobes.gloss) > 0) {
    const mirrored = environmentIn(frame, reflect(negate(surface.toEye), mirrorNormal(surface)), lobes.roughness);
    // What keeps diffuse light from the surface hides the environment from its gloss too.
    const unhidden = frame.solution ? saturate(largest(around) / Math.max(largest(open), 1e-20)) : 1;
    lit = addScaled(lit, mul(lobes.gloss, mirrored), unhidden * (1 - sharpness(surface, polish)));
  }
  const unoccluded = Math.max(material.occlusion, 0);
  probe?.noteGlow(ownLight(surface), scale(ambient, unoccluded), scale(lit, unoccluded));
  return addScaled(ownLight(surface), lit, unoccluded);
}

export function ownLight({ material, front }: Surface): Vec3 {
  const emitted = front || material.backEmission ? material.emission : ZERO;
  return material.model === 'unlit' ? add(emitted, material.color) : emitted;
}

function reflectedLight(
  light: PreparedLight,
  { material, lobes }: Surface,
  position: Vec3,
  normal: Vec3,
  toEye: Vec3,
): Vec3 {
  const { toLight, irradiance } = incidence(light, position);
  const cosine = dot(normal, toLight);
  return cosine > 0 ? scale(mul(brdf(material, lobes, normal, toLight, toEye), irradiance), cosine) : ZERO;
}

/** Barycentric weights. */
export const MIDDLE = splat(1 / 3);
const CORNERS: readonly Vec3[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** What one light adds if nothing blocks it. The shadings light the point, the middle of its face, or the corners. */
export function lightShare(
  { settings, instances, solution }: Frame,
  light: PreparedLight,
  lit: Surface,
  eye: Eye,
): Vec3 {
  // The solution holds an emitter's diffuse light, so its patches add only highlights.
  const surface = solution && light.kind === 'patch' ? { ...lit, lobes: { ...lit.lobes, diffuse: ZERO } } : lit;
  const { triangle, faceNormal } = surface;
  switch (settings.shading) {
    case 'phong':
      return reflectedLight(light, surface, surface.position, surface.normal, surface.toEye);
    case 'flat': {
      const middle = pointAt(triangle, MIDDLE);
      return reflectedLight(light, surface, middle, faceNormal, toward(eye, middle));
    }
    case 'gouraud': {
      const corners = CORNERS.map((weights, i) => {
        const corner = pointAt(triangle, weights);
        const normal = worldNormal(instances[triangle.instance], triangle.normals[i], faceNormal);
        return reflectedLight(light, surface, corner, normal, toward(eye, corner));
      });
      return weighted(corners, surface.weights);
    }
  }
}

/** The share of the surface that is there to be blended over what lies behind it. */
export function alphaOf(coverages: readonly Coverage[], { triangle, material }: Surface): number {
  return coverages[triangle.instance].blends ? saturate(material.opacity) : 1;
}
