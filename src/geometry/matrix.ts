import type { Vec3 } from './vec3.ts';

/** Sixteen numbers by columns, in double precision: what wgpu-matrix's `mat4d` works on. */
export type Matrix = Float64Array;

export function transformVector(m: Matrix, [x, y, z]: Vec3): Vec3 {
  return [m[0] * x + m[4] * y + m[8] * z, m[1] * x + m[5] * y + m[9] * z, m[2] * x + m[6] * y + m[10] * z];
}

export function transformPoint(m: Matrix, point: Vec3): Vec3 {
  const [x, y, z] = transformVector(m, point);
  return [x + m[12], y + m[13], z + m[14]];
}

/** Normals go by the transpose of the inverse. The result is not of unit length. */
export function transformNormal(inverse: Matrix, [x, y, z]: Vec3): Vec3 {
  const m = inverse;
  return [m[0] * x + m[1] * y + m[2] * z, m[4] * x + m[5] * y + m[6] * z, m[8] * x + m[9] * y + m[10] * z];
}
