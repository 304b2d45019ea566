import { type Matrix, transformPoint } from './matrix.ts';
import { mix, type Vec3 } from './vec3.ts';

export interface Bounds {
  readonly min: Vec3;
  readonly max: Vec3;
}

export const EMPTY_BOUNDS: Bounds = { min: [Infinity, Infinity, Infinity], max: [-Infinity, -Infinity, -Infinity] };

export const isEmpty = ({ min, max }: Bounds): boolean => min[0] > max[0];
export const centreOf = ({ min, max }: Bounds): Vec3 => mix(min, max, 0.5);

export function union(a: Bounds, b: Bounds): Bounds {
  return {
    min: [Math.min(a.min[0], b.min[0]), Math.min(a.min[1], b.min[1]), Math.min(a.min[2], b.min[2])],
    max: [Math.max(a.max[0], b.max[0]), Math.max(a.max[1], b.max[1]), Math.max(a.max[2], b.max[2])],
  };
}

export function boundsOf(points: readonly Vec3[]): Bounds {
  return points.reduce((bounds, point) => union(bounds, { min: point, max: point }), EMPTY_BOUNDS);
}

export function cornersOf({ min, max }: Bounds): Vec3[] {
  return Array.from({ length: 8 }, (_, i) => [(i & 1 ? max : min)[0], (i & 2 ? max : min)[1], (i & 4 ? max : min)[2]]);
}

export function transformBounds(matrix: Matrix, bounds: Bounds): Bounds {
  return boundsOf(cornersOf(bounds).map((corner) => transformPoint(matrix, corner)));
}
