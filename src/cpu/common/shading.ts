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
  sub,
  type Vec3,
  ZERO,
} from '../../geometry/vec3.ts';
import { type Coverage, hasStraightGlass } from '../../prepare/coverage.ts';
import { isMicrofacet } from '../../prepare/materials.ts';
import type { Frame, PreparedLight } from '../../prepare/prepared.ts';
import { brdf, fresnel } from './brdf.ts';
import { environmentIn, environmentOn, surroundings } from './environment.ts';
import { incidence } from './lights.ts';
import { reflect, refract, saturate, smallest, weighted } from './math.ts';
import { reflectionAt } from './reflection.ts';
import { pointAt, type Surface, worldNormal } from './surface.ts';

/** Where a surface is seen from: a point (w = 1), or for a parallel view a direction (w = 0). */
export interface Eye {
  readonly xyz: Vec3;
  readonly w: 0 | 1;
}

export const toward = (eye: Eye, position: Vec3): Vec3 => normalize(addScaled(eye.xyz, position, -eye.w));

/** What a surface shows with every light off. */
export function glow(frame: Frame, surface: Surface): Vec3 {
  const { material, lobes } = surface;
  let lit = add(mul(lobes.base, frame.lighting.ambient), mul(lobes.diffuse, environmentOn(frame, surface.normal)));
  if (largest(lobes.gloss) > 0) {
    const mirrored = environmentIn(frame, reflect(negate(surface.toEye), mirrorNormal(surface)), lobes.roughness);
    lit = addScaled(lit, mul(lobes.gloss, mirrored), 1 - sharpness(surface));
  }
  const own = material.model === 'unlit' ? material.color : scale(lit, Math.max(material.occlusion, 0));
  return surface.front || material.backEmission ? add(own, material.emission) : own;
}

export function reflectedLight(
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
export function lightShare({ settings, instances }: Frame, light: PreparedLight, surface: Surface, eye: Eye): Vec3 {
  const { triangle, faceNormal } = surface;
  switch (settings.shading) {
    case 'phong':
      return reflectedLight(light, surface, surface.position, surface.normal, surface.toEye);
    case 'flat': {
      const middle = pointAt(triangle, MIDDLE);
      return reflectedLight(light, surface, middle, faceNormal, toward(eye, middle));
    }
    case 'gouraud': {
      const lit = CORNERS.map((weights, i) => {
        const corner = pointAt(triangle, weights);
        const normal = worldNormal(instances[triangle.instance], triangle.normals[i], faceNormal);
        return reflectedLight(light, surface, corner, normal, toward(eye, corner));
      });
      return weighted(lit, surface.weights);
    }
  }
}

export interface Branch {
  readonly direction: Vec3;
  readonly weight: Vec3;
}

export interface Branches {
  readonly reflected: Branch;
  readonly refracted: Branch;
  /** Where glass is not traced, the share of what lies straight behind it that shows. */
  readonly through: number;
  /** The light from a reflection map, which takes the place of the reflected branch. */
  readonly mapped: Vec3;
}

/** Near an outline a smooth normal can face away from the eye, and then only the facet reflects sensibly. */
const mirrorNormal = ({ normal, faceNormal, toEye }: Surface): Vec3 => (dot(normal, toEye) > 0 ? normal : faceNormal);

/** The share of the microfacets' reflection that is sharp enough to be a mirror's. */
const sharpness = ({ material }: Surface): number =>
  isMicrofacet(material) ? saturate(1.5 - 10 * material.roughness) : 0;

export function branchesAt(frame: Frame, surface: Surface): Branches {
  const { material, lobes, toEye } = surface;
  const normal = mirrorNormal(surface);
  const straight = hasStraightGlass(frame);
  const thin = material.thin || straight;
  const eta = surface.front || thin ? 1 / material.ior : material.ior;
  const reflectance = fresnel(dot(normal, toEye), eta);
  const incoming = negate(toEye);
  const mirrored = addScaled(add(material.mirror, splat(lobes.clear * reflectance)), lobes.gloss, sharpness(surface));
  const tint = scale(material.color, lobes.clear * (1 - reflectance));
  // The grey part of its tint shows the scene, and the rest the surroundings, so one alpha serves all channels.
  const through = straight ? Math.min(smallest(tint), 1) : 0;
  const direction = reflect(incoming, normal);
  return {
    mapped: material.reflection ? mul(mirrored, reflectionAt(frame, material.reflection, direction)) : ZERO,
    reflected: { direction, weight: material.reflection ? ZERO : mirrored },
    refracted: { direction: thin ? incoming : refract(incoming, normal, eta), weight: sub(tint, splat(through)) },
    through,
  };
}

/** The share of the surface that is there to be blended over what lies behind it. */
export function alphaOf(coverages: readonly Coverage[], { triangle, material }: Surface): number {
  return coverages[triangle.instance].blends ? saturate(material.opacity) : 1;
}

/** What a branch brings when it is not traced. */
export function untraced(frame: Frame, { weight, direction }: Branch): Vec3 {
  return largest(weight) > 0 ? mul(weight, surroundings(frame, direction)) : ZERO;
}
