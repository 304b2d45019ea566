// Clipping in homogeneous space, and the nearness across what is left.

import { clamp, cross, dot, scale, type Vec3 } from '../../geometry/vec3.ts';
import { weighted } from '../common/math.ts';
import { type Clip, planeDistance } from './screen.ts';

/** The convex polygon that is inside every plane. It may have no corners. */
export function clip(triangle: readonly Clip[], planes: readonly Clip[]): readonly Clip[] {
  return planes.reduce(clipAgainst, triangle);
}

/** One step of Sutherland and Hodgman's algorithm. */
function clipAgainst(polygon: readonly Clip[], plane: Clip): readonly Clip[] {
  if (polygon.every((corner) => planeDistance(corner, plane) >= 0)) return polygon;
  const kept: Clip[] = [];
  let previous = polygon[polygon.length - 1];
  for (const corner of polygon) {
    const inside = planeDistance(corner, plane) >= 0;
    if (inside !== planeDistance(previous, plane) >= 0) {
      kept.push(inside ? crossing(corner, previous, plane) : crossing(previous, corner, plane));
    }
    if (inside) kept.push(corner);
    previous = corner;
  }
  return kept;
}

/** Always from the inside out, so that both triangles along an edge get the same point. */
function crossing(inner: Clip, outer: Clip, plane: Clip): Clip {
  const depth = planeDistance(inner, plane);
  const t = depth / (depth - planeDistance(outer, plane));
  const { x, y, z, w } = inner;
  return { x: x + t * (outer.x - x), y: y + t * (outer.y - y), z: z + t * (outer.z - z), w: w + t * (outer.w - w) };
}

/**
 * Nearness across a triangle. It comes from the vertices before snapping, which would tilt close surfaces through
 * each other, and is held to their range, which a sliver's plane can leave within a subpixel.
 */
export interface DepthPlane {
  readonly plane: Vec3;
  readonly farthest: number;
  readonly nearest: number;
}

export function depthPlane(triangle: readonly Clip[], clipped: readonly Clip[]): DepthPlane {
  const nearness = clipped.map(({ z, w }) => z / w);
  const plane = nearnessPlane(triangle[0], triangle[1], triangle[2]);
  return { plane, farthest: Math.min(...nearness), nearest: Math.max(...nearness) };
}

/** `x` and `y` are pixels from the picture's centre. */
export function nearnessAt({ plane, farthest, nearest }: DepthPlane, x: number, y: number): number {
  return clamp(plane[0] * x + plane[1] * y + plane[2], farthest, nearest);
}

/** Solves z = plane · (x, y, w) by Cramer's rule. It never divides by w, so it holds for vertices behind the eye. */
function nearnessPlane(a: Clip, b: Clip, c: Clip): Vec3 {
  const corner: Vec3 = [a.x, a.y, a.w];
  const u: Vec3 = [b.x - a.x, b.y - a.y, b.w - a.w];
  const v: Vec3 = [c.x - a.x, c.y - a.y, c.w - a.w];
  const normal = cross(u, v);
  const plane = weighted([normal, cross(v, corner), cross(corner, u)], [a.z, b.z - a.z, c.z - a.z]);
  return scale(plane, 1 / (dot(corner, normal) || 1));
}
