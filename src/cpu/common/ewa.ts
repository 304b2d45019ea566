// The elliptical weighted average: a pixel is a disk, and so an ellipse in the picture, weighted by a Gaussian.

import { addScaled, clamp, dot, mul, type Vec2, type Vec3 } from '../../geometry/vec3.ts';
import type { PreparedTexture } from '../../prepare/prepared.ts';
import { addTexel, sizeOf, type Texel, type Wraps, withinPicture } from './texture.ts';

/** A longer ellipse is made wider, which bounds the work. */
const MOST_ELONGATION = 16;

/** A, B and C of A·u² + B·u·v + C·v² = F, for a disk of one pixel's radius. */
export function ellipseOf([ux, vx]: Vec2, [uy, vy]: Vec2): Vec3 {
  return [vx * vx + vy * vy, -2 * (ux * vx + uy * vy), ux * ux + uy * uy];
}

/** F. */
export const boundOf = ([a, b, c]: Vec3): number => a * c - (b * b) / 4;

/** The squares of the shortest and the longest radius. */
const radiiOf = ([a, b, c]: Vec3): number[] => [-1, 1].map((sign) => (a + c + sign * Math.hypot(a - c, b)) / 2);

const widened = (ellipse: Vec3, leastSquared: number): Vec3 =>
  addScaled(ellipse, [1, 0, 1], Math.max(leastSquared - radiiOf(ellipse)[0], 0));

function ellipseMean(texture: PreparedTexture, level: number, uv: Vec2, wraps: Wraps, ellipse: Vec3): number[] {
  const size = sizeOf(texture, level);
  const words = texture.levels[Math.min(level, texture.levels.length - 1)];
  const centre = uv.map((x, axis) => (wraps[axis] === 'clamp' ? clamp(x, -1, 2) : x % 2) * size[axis] - 0.5);
  const indexOn = (axis: number, x: number): number =>
    Math.min(Math.floor(withinPicture((x + 0.5) / size[axis], wraps[axis]) * size[axis]), size[axis] - 1);
  const [bound, wide, tall] = [boundOf(ellipse), Math.sqrt(ellipse[2]), Math.sqrt(ellipse[0])];
  const sum: Texel = [0, 0, 0, 0];
  let total = 0;
  for (let y = Math.ceil(centre[1] - tall); y <= centre[1] + tall; y++) {
    for (let x = Math.ceil(centre[0] - wide); x <= centre[0] + wide; x++) {
      const [u, v] = [x - centre[0], y - centre[1]];
      const squared = dot(ellipse, [u * u, u * v, v * v]) / bound;
      if (squared >= 1) continue;
      const weight = Math.exp(-2 * squared) - Math.exp(-2);
      addTexel(sum, words[indexOn(1, y) * size[0] + indexOn(0, x)], texture.encoding, weight);
      total += weight;
    }
  }
  return sum.map((value) => value / total);
}

/** `across` and `down` are in texels. It blends the two copies on which the shortest radius is about a texel. */
export function ewa(texture: PreparedTexture, uv: Vec2, wraps: Wraps, across: Vec2, down: Vec2): Texel {
  const limited = ([u, v]: Vec2): Vec2 => [clamp(u, -16384, 16384), clamp(v, -16384, 16384)];
  const exact = ellipseOf(limited(across), limited(down));
  const ellipse = widened(exact, radiiOf(exact)[1] / MOST_ELONGATION ** 2);
  const detail = Math.log2(Math.max(radiiOf(ellipse)[0], 1)) / 2;
  const sum: Texel = [0, 0, 0, 0];
  for (let level = Math.floor(detail); level < detail + 1; level++) {
    const [x, y] = sizeOf(texture, level).map((side, axis) => Math.min(side / sizeOf(texture, 0)[axis], 2 ** -level));
    const mean = ellipseMean(texture, level, uv, wraps, widened(mul(ellipse, [y * y, x * y, x * x]), 1));
    for (let channel = 0; channel < 4; channel++) sum[channel] += (1 - Math.abs(level - detail)) * mean[channel];
  }
  return sum;
}
