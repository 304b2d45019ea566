import { normalize, type Vec3 } from './vec3.ts';

const SCALE = 32767;
const signOf = (x: number): number => (x < 0 ? -1 : 1);

/** Folds a direction onto an octahedron and stores it as two 16-bit fractions. The error is under 1e-4 radians. */
export function packNormal(x: number, y: number, z: number): number {
  const size = Math.abs(x) + Math.abs(y) + Math.abs(z) || 1;
  const u = z < 0 ? (1 - Math.abs(y) / size) * signOf(x) : x / size;
  const v = z < 0 ? (1 - Math.abs(x) / size) * signOf(y) : y / size;
  return ((Math.round(u * SCALE) & 0xffff) | (Math.round(v * SCALE) << 16)) >>> 0;
}

export function unpackNormal(packed: number): Vec3 {
  const u = ((packed << 16) >> 16) / SCALE;
  const v = (packed >> 16) / SCALE;
  const z = 1 - Math.abs(u) - Math.abs(v);
  const fold = Math.max(-z, 0);
  return normalize([u - fold * signOf(u), v - fold * signOf(v), z]);
}

/** A normal's word, whose lowest bits are given up: one is set for a negative bitangent, and one so that 0 means none. */
export function packTangent(x: number, y: number, z: number, side: number): number {
  const size = x * x + y * y + z * z;
  if (!(size > 0 && size < Infinity)) return 0;
  return ((packNormal(x, y, z) & ~3) | 2 | (side < 0 ? 1 : 0)) >>> 0;
}
