// How a surface reflects the lights, and how it mirrors and refracts.

import { add, addScaled, dot, largest, negate, normalize, scale, type Vec3, ZERO } from '../../geometry/vec3.ts';
import type { PreparedMaterial } from '../../prepare/prepared.ts';
import { power, reflect } from './math.ts';

/** The diffuse reflectance that mirror and glass leave over. */
export function albedo({ model, color, mirror, transmission }: PreparedMaterial): Vec3 {
  return model === 'unlit' ? ZERO : scale(color, (1 - largest(mirror)) * (1 - transmission));
}

/** Each lobe is scaled to reflect just `specular` of the light that comes along the normal. */
export function highlight({ model, shininess: n }: PreparedMaterial, normal: Vec3, toLight: Vec3, toEye: Vec3): number {
  switch (model) {
    case 'phong':
      return (power(dot(reflect(negate(toLight), normal), toEye), n) * (n + 2)) / (2 * Math.PI);
    case 'blinn': {
      const lobe = power(dot(normal, normalize(add(toLight, toEye))), n);
      return (lobe * (n + 2) * (n + 4)) / (8 * Math.PI * (n + Math.exp(-0.5 * Math.LN2 * n)));
    }
    default:
      return 0;
  }
}

export function brdf(material: PreparedMaterial, normal: Vec3, toLight: Vec3, toEye: Vec3): Vec3 {
  const diffuse = scale(albedo(material), 1 / Math.PI);
  return addScaled(diffuse, material.specular, highlight(material, normal, toLight, toEye));
}

/** The share of unpolarised light that a dielectric reflects. `eta` is the near side's index over the far side's. */
export function fresnel(cosIn: number, eta: number): number {
  const sinOutSquared = eta * eta * (1 - cosIn * cosIn);
  if (sinOutSquared >= 1) return 1;
  const cosOut = Math.sqrt(1 - sinOutSquared);
  const across = (eta * cosIn - cosOut) / (eta * cosIn + cosOut);
  const along = (cosIn - eta * cosOut) / (cosIn + eta * cosOut);
  return (across * across + along * along) / 2;
}
