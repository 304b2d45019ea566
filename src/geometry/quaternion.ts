import { sinCos } from './transform.ts';
import { addScaled, cross, type Vec3 } from './vec3.ts';

/** x, y, z and w, as in glTF. */
export type Quaternion = readonly number[];

const DEGREES = 180 / Math.PI;

export const agreement = (a: Quaternion, b: Quaternion): number => a.reduce((sum, x, i) => sum + x * b[i], 0);

/** `axis` is of unit length. */
export function aboutAxis([x, y, z]: Vec3, degrees: number): Quaternion {
  const [sin, cos] = sinCos(degrees / 2);
  return [x * sin, y * sin, z * sin, cos];
}

/** Turns by `b`, and then by `a`. */
export function product([ax, ay, az, aw]: Quaternion, [bx, by, bz, bw]: Quaternion): Quaternion {
  return [
    aw * bx + ax * bw + ay * bz - az * by,
    aw * by + ay * bw + az * bx - ax * bz,
    aw * bz + az * bw + ax * by - ay * bx,
    aw * bw - ax * bx - ay * by - az * bz,
  ];
}

export function turned([x, y, z, w]: Quaternion, point: Vec3): Vec3 {
  const swept = cross([x, y, z], point);
  return addScaled(addScaled(point, swept, 2 * w), cross([x, y, z], swept), 2);
}

/** From degrees about the fixed x, y and z axes, in that order. */
export function fromAngles([x, y, z]: readonly number[]): Quaternion {
  return product(aboutAxis([0, 0, 1], z), product(aboutAxis([0, 1, 0], y), aboutAxis([1, 0, 0], x)));
}

/**
 * The quaternion may be of any length. Sums and differences of its parts give x + z and x - z apart, so the angles
 * stay right where y is a quarter turn and only one of those matters.
 */
export function toAngles([x, y, z, w]: Quaternion): Vec3 {
  const [sum, difference] = [Math.atan2(x + z, w - y), Math.atan2(x - z, w + y)];
  const pitch = 2 * Math.atan2(Math.hypot(w + y, x - z), Math.hypot(w - y, x + z)) - Math.PI / 2;
  return [(sum + difference) * DEGREES, pitch * DEGREES, (sum - difference) * DEGREES];
}

/** At an even rate along the great circle. The two lie in one hemisphere. */
export function slerp(a: Quaternion, b: Quaternion, share: number): Quaternion {
  const angle = Math.acos(Math.min(agreement(a, b), 1));
  const weight = (part: number): number => (angle < 1e-6 ? part : Math.sin(part * angle) / Math.sin(angle));
  return a.map((x, i) => x * weight(1 - share) + b[i] * weight(share));
}
