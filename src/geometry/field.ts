import type { Bounds } from './bounds.ts';
import { addScaled, clamp, distance, dot, map, type Vec3 } from './vec3.ts';

/** A solid as a function of position, which is negative inside. What is not a number counts as outside. */
export interface Field {
  value(point: Vec3): number;
  gradient(point: Vec3): Vec3;
}

/** Triangles that share their corners, so that a closed surface is closed by its indices alone. */
export interface Tessellation {
  readonly points: readonly Vec3[];
  readonly facets: readonly Facet[];
}

export interface Facet {
  /** Counter-clockwise from outside. */
  readonly corners: readonly number[];
  /** CURVED, or for a cap, 1 + 2·axis on the high side of the bounds and one more on the low side. */
  readonly face: number;
}

export const CURVED = 0;

const NEWTON_STEPS = 8;

/** The surface's point nearby, or null if there is none within `reach`. A point on a side of the bounds stays on it. */
export function project(field: Field, start: Vec3, { min, max }: Bounds, reach: number): Vec3 | null {
  const isFree = (axis: number): boolean => start[axis] > min[axis] && start[axis] < max[axis];
  let point = start;
  for (let step = 0; step < NEWTON_STEPS; step++) {
    const gradient = field.gradient(point);
    const slope = map([0, 1, 2], (axis) => (isFree(axis) ? gradient[axis] : 0));
    const next = addScaled(point, slope, -field.value(point) / dot(slope, slope));
    if (!(distance(next, start) <= reach)) return null;
    if (distance(next, point) <= 1e-7 * reach) return map([0, 1, 2], (i) => clamp(next[i], min[i], max[i]));
    point = next;
  }
  return null;
}
