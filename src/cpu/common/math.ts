import { addScaled, clamp, dot, scale, type Vec3, ZERO } from '../../geometry/vec3.ts';

export const saturate = (x: number): number => clamp(x, 0, 1);

export const lerp = (a: number, b: number, t: number): number => a + (b - a) * t;

export const smallest = (v: Vec3): number => Math.min(v[0], v[1], v[2]);

/** Zero unless the base is positive, whatever the exponent. */
export const power = (base: number, exponent: number): number => (base > 0 ? base ** exponent : 0);

/** The sum of three vectors, each times its weight: a matrix of these columns times a vector. */
export function weighted(columns: readonly Vec3[], weights: Vec3): Vec3 {
  return addScaled(addScaled(scale(columns[0], weights[0]), columns[1], weights[1]), columns[2], weights[2]);
}

export const reflect = (incoming: Vec3, normal: Vec3): Vec3 => addScaled(incoming, normal, -2 * dot(normal, incoming));

/** Snell's law. Zero where all the light is reflected. */
export function refract(incoming: Vec3, normal: Vec3, eta: number): Vec3 {
  const cosIn = -dot(normal, incoming);
  const cosOutSquared = 1 - eta * eta * (1 - cosIn * cosIn);
  return cosOutSquared < 0 ? ZERO : addScaled(scale(incoming, eta), normal, eta * cosIn - Math.sqrt(cosOutSquared));
}
