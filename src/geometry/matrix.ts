import type { Vec3 } from './vec3.ts';

/** Sixteen numbers by columns, in double precision: what wgpu-matrix's `mat4d` works on. */
export type Matrix = Float64Array;

// These are among the twin's hottest functions, and destructuring an array would make each several times as large.

export function transformVector(m: Matrix, v: Vec3): Vec3 {
  return [
    m[0] * v[0] + m[4] * v[1] + m[8] * v[2],
    m[1] * v[0] + m[5] * v[1] + m[9] * v[2],
    m[2] * v[0] + m[6] * v[1] + m[10] * v[2],
  ];
}

export function transformPoint(m: Matrix, point: Vec3): Vec3 {
  const v = transformVector(m, point);
  return [v[0] + m[12], v[1] + m[13], v[2] + m[14]];
}

/** Normals go by the transpose of the inverse. The result is not of unit length. */
export function transformNormal(inverse: Matrix, v: Vec3): Vec3 {
  const m = inverse;
  return [
    m[0] * v[0] + m[1] * v[1] + m[2] * v[2],
    m[4] * v[0] + m[5] * v[1] + m[6] * v[2],
    m[8] * v[0] + m[9] * v[1] + m[10] * v[2],
  ];
}
