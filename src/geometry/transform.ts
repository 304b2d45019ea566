import type { Matrix } from './matrix.ts';
import { addScaled, cross, dot, scale, type Vec2, type Vec3 } from './vec3.ts';

/** Exact at right angles and the same on every turn, so that walls meet and seams close. */
export function sinCos(degrees: number): Vec2 {
  const quarters = Math.round(degrees / 90);
  const rest = ((degrees - 90 * quarters) * Math.PI) / 180;
  const [sin, cos] = [Math.sin(rest), Math.cos(rest)];
  const sign = quarters & 2 ? -1 : 1;
  return quarters & 1 ? [sign * cos, -sign * sin] : [sign * sin, sign * cos];
}

/** Scales, rotates by degrees about the fixed x, y and z axes in that order, then translates. */
export function compose(translate: Vec3, rotate: Vec3, [x, y, z]: Vec3): Matrix {
  const [sx, cx] = sinCos(rotate[0]);
  const [sy, cy] = sinCos(rotate[1]);
  const [sz, cz] = sinCos(rotate[2]);
  // biome-ignore format: one column to a line
  return new Float64Array([
    x * cy * cz, x * cy * sz, -x * sy, 0,
    y * (sx * sy * cz - cx * sz), y * (sx * sy * sz + cx * cz), y * sx * cy, 0,
    z * (cx * sy * cz + sx * sz), z * (cx * sy * sz - sx * cz), z * cx * cy, 0,
    translate[0], translate[1], translate[2], 1,
  ]);
}

const column = (m: Matrix, index: number): Vec3 => [m[4 * index], m[4 * index + 1], m[4 * index + 2]];

/** Negative where the transform mirrors. */
export const determinant = (m: Matrix): number => dot(column(m, 0), cross(column(m, 1), column(m, 2)));

/** Carries a face's normal times its area. The front stays in front under mirroring. */
export function transformArea(m: Matrix, [x, y, z]: Vec3): Vec3 {
  const [a, b, c] = cofactors(m);
  const sign = dot(column(m, 0), a) < 0 ? -1 : 1;
  return addScaled(addScaled(scale(a, sign * x), b, sign * y), c, sign * z);
}

function cofactors(m: Matrix): [Vec3, Vec3, Vec3] {
  const [x, y, z] = [column(m, 0), column(m, 1), column(m, 2)];
  return [cross(y, z), cross(z, x), cross(x, y)];
}

const SINGULAR = 1e-12;
const LEAST_THICKNESS = 2 ** -16;

const sizeOf = (a: Vec3, b: Vec3, c: Vec3): number => Math.sqrt(dot(a, a) + dot(b, b) + dot(c, c));

/**
 * The same transform if it has an inverse. One that flattens space gets a trace of thickness,
 * and one that leaves no area at all gives null.
 */
export function invertible(m: Matrix): Matrix | null {
  const areas = cofactors(m);
  const length = sizeOf(column(m, 0), column(m, 1), column(m, 2));
  const area = sizeOf(...areas);
  if (area <= SINGULAR * length * length) return null;
  const width = area / length;
  if (Math.abs(determinant(m)) / area > SINGULAR * width) return m;
  // The cofactors of a flattening transform take the lost direction to the normal of the plane that is left.
  return m.map((x, i) => (i < 12 && i % 4 < 3 ? x + (areas[i >> 2][i % 4] / area) * width * LEAST_THICKNESS : x));
}
