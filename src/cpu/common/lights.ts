// The light that arrives at a point.

import { dot, negate, normalize, scale, sub, type Vec3 } from '../../geometry/vec3.ts';
import type { PreparedLight } from '../../prepare/prepared.ts';
import { saturate } from './math.ts';

export interface Incidence {
  readonly toLight: Vec3;
  readonly distance: number;
  /** On a surface that faces the light. */
  readonly irradiance: Vec3;
}

export function incidence(light: PreparedLight, position: Vec3): Incidence {
  const { kind, direction, intensity, falloff, cone } = light;
  if (kind === 'directional') return { toLight: negate(direction), distance: Infinity, irradiance: intensity };

  const offset = sub(light.position, position);
  const toLight = normalize(offset);
  const r = dot(offset, toLight);
  const offAxis = -dot(direction, toLight);
  let strength = 1 / Math.max(dot(falloff, [1, r, r * r]), 1e-30);
  if (kind === 'spot') strength *= saturate(cone[0] * offAxis + cone[1]) ** 2;
  if (kind === 'patch') strength *= Math.max(offAxis, 0);
  return { toLight, distance: r, irradiance: scale(intensity, strength) };
}
