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
  ZERO,
} from '../../geometry/vec3.ts';
import type { Frame, PreparedLight, PreparedMaterial } from '../../prepare/prepared.ts';
import { ambientLight, incidence, surroundings } from './lights.ts';
import { albedo, brdf, fresnel } from './material.ts';
import { reflect, refract, weighted } from './math.ts';
import { pointAt, type Surface, worldNormal } from './surface.ts';

/** Where a surface is seen from: a point (w = 1), or for a parallel view a direction (w = 0). */
export interface Eye {
  readonly xyz: Vec3;
  readonly w: 0 | 1;
}

export const toward = (eye: Eye, position: Vec3): Vec3 => normalize(addScaled(eye.xyz, position, -eye.w));

/** What a surface shows with every light off. */
export function glow({ lighting }: Frame, { material, normal, front }: Surface): Vec3 {
  const own = material.model === 'unlit' ? material.color : mul(albedo(material), ambientLight(lighting, normal));
  return front || material.backEmission ? add(own, material.emission) : own;
}

export function reflectedLight(
  light: PreparedLight,
  material: PreparedMaterial,
  position: Vec3,
  normal: Vec3,
  toEye: Vec3,
): Vec3 {
  const { toLight, irradiance } = incidence(light, position);
  const cosine = dot(normal, toLight);
  return cosine > 0 ? scale(mul(brdf(material, normal, toLight, toEye), irradiance), cosine) : ZERO;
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
  const { triangle, material, faceNormal } = surface;
  switch (settings.shading) {
    case 'phong':
      return reflectedLight(light, material, surface.position, surface.normal, surface.toEye);
    case 'flat': {
      const middle = pointAt(triangle, MIDDLE);
      return reflectedLight(light, material, middle, faceNormal, toward(eye, middle));
    }
    case 'gouraud': {
      const lit = CORNERS.map((weights, i) => {
        const corner = pointAt(triangle, weights);
        const normal = worldNormal(instances[triangle.instance], triangle.normals[i], faceNormal);
        return reflectedLight(light, material, corner, normal, toward(eye, corner));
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
}

/** Without mirror or glass, both branches weigh nothing. */
export const hasBranches = ({ mirror, transmission }: PreparedMaterial): boolean => largest(mirror) + transmission > 0;

export function branchesAt(surface: Surface): Branches {
  const { material, toEye } = surface;
  // Near an outline a smooth normal can face away from the eye, and then only the facet reflects sensibly.
  const normal = dot(surface.normal, toEye) > 0 ? surface.normal : surface.faceNormal;
  const eta = surface.front ? 1 / material.ior : material.ior;
  const clear = material.transmission * (1 - largest(material.mirror));
  const reflectance = fresnel(dot(normal, toEye), eta);
  const incoming = negate(toEye);
  return {
    reflected: { direction: reflect(incoming, normal), weight: add(material.mirror, splat(clear * reflectance)) },
    refracted: { direction: refract(incoming, normal, eta), weight: scale(material.color, clear * (1 - reflectance)) },
  };
}

/** What the branches bring when they are not traced. */
export function untraced({ lighting }: Frame, { reflected, refracted }: Branches): Vec3 {
  return add(
    mul(reflected.weight, surroundings(lighting, reflected.direction)),
    mul(refracted.weight, surroundings(lighting, refracted.direction)),
  );
}
