// The rows being denoised, and how alike two of their pixels are.

import { clamp, type Vec3 } from '../../geometry/vec3.ts';
import type { Film } from '../../image/image.ts';
import type { Strip } from '../../prepare/denoise.ts';
import { saturate } from '../common/math.ts';

/** Black surfaces still have highlights, and cannot be divided by. */
const DARKEST_ALBEDO = 0.02;
/** Keeps squares finite in single precision. */
const BRIGHTEST_LEVEL = 1e12;
/** The squared differences at which a weight has fallen to 1/e. Albedo is divided out, so it may differ more. */
const ALBEDO_TOLERANCE = 0.5;
const NORMAL_TOLERANCE = 0.1;

export interface Features {
  readonly albedo: Vec3;
  readonly normal: Vec3;
  readonly coverage: number;
}

/** A pixel's light, and the variance of its level. */
export interface Estimate {
  readonly light: Vec3;
  readonly variance: number;
}

export function inStrip({ width, height }: Film, x: number, y: number): boolean {
  return x >= 0 && x < width && y >= 0 && y < height;
}

/** Of the nearest pixel in the strip. */
export function indexOf({ width, height }: Film, x: number, y: number): number {
  return clamp(y, 0, height - 1) * width + clamp(x, 0, width - 1);
}

export function mapPixels<Value>(film: Film, valueAt: (index: number, x: number, y: number) => Value): Value[] {
  const { width, height } = film;
  return Array.from({ length: width * height }, (_, index) => valueAt(index, index % width, Math.floor(index / width)));
}

export function rgbAt({ linear }: Film, index: number): Vec3 {
  return [linear[4 * index], linear[4 * index + 1], linear[4 * index + 2]];
}

export function featuresAt({ albedo, normal }: Strip, index: number): Features {
  const [r, g, b] = rgbAt(albedo, index);
  return {
    albedo: [Math.max(r, DARKEST_ALBEDO), Math.max(g, DARKEST_ALBEDO), Math.max(b, DARKEST_ALBEDO)],
    normal: rgbAt(normal, index),
    coverage: saturate(albedo.linear[4 * index + 3]),
  };
}

/** The light with the texture divided out. */
export function levelOf(light: Vec3, albedo: Vec3): Vec3 {
  const channel = (i: number): number => Math.min(light[i], BRIGHTEST_LEVEL) / albedo[i];
  return [channel(0), channel(1), channel(2)];
}

export function squaredDistance(a: Vec3, b: Vec3): number {
  return (a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2;
}

/** From 0 to 1, and the same both ways. The background has no noise, and is like nothing. */
export function likeness(a: Features, b: Features): number {
  const apart =
    squaredDistance(a.albedo, b.albedo) / ALBEDO_TOLERANCE + squaredDistance(a.normal, b.normal) / NORMAL_TOLERANCE;
  return Math.min(a.coverage, b.coverage) * Math.exp(-apart);
}
