// From a point of the unit square to a point or a direction with a known density.

import { add, cross, dot, mul, normalize, type Vec2, type Vec3 } from '../../geometry/vec3.ts';

export type Axes = readonly [Vec3, Vec3, Vec3];

/** Two axes that are square to a normal, and then the normal. It turns smoothly, except in one odd direction. */
export function frameAround(normal: Vec3): Axes {
  const across = normalize(cross(normal, [0.36, 0.48, 0.8]));
  return [across, cross(normal, across), normal];
}

export const within = (axes: Axes, v: Vec3): Vec3 => [dot(axes[0], v), dot(axes[1], v), dot(axes[2], v)];

/** With a z of 0. */
export function inDisk(u: Vec2): Vec3 {
  return [Math.sqrt(u[0]) * Math.cos(2 * Math.PI * u[1]), Math.sqrt(u[0]) * Math.sin(2 * Math.PI * u[1]), 0];
}

/** Barycentric weights. */
export function inTriangle(u: Vec2): Vec3 {
  const outward = Math.sqrt(u[0]);
  return [1 - outward, outward * (1 - u[1]), outward * u[1]];
}

/** The direction about z whose cosine is 1 - drop. */
export function aboutPole(drop: number, turn: number): Vec3 {
  const [x, y] = inDisk([Math.max(drop * (2 - drop), 0), turn]);
  return [x, y, 1 - drop];
}

/** Its density is (n + 1)·cosⁿ / 2π. */
export const inLobe = (u: Vec2, n: number): Vec3 => aboutPole(1 - u[0] ** (1 / (n + 1)), u[1]);

/** A GGX facet, in proportion to how much of it shows from a direction about z. After Dupuy and Benyoub. */
export function visibleFacet(u: Vec2, toEye: Vec3, slope: number): Vec3 {
  const stretch: Vec3 = [slope, slope, 1];
  const eye = normalize(mul(toEye, stretch));
  return normalize(mul(add(eye, aboutPole(u[0] * (1 + eye[2]), u[1])), stretch));
}
