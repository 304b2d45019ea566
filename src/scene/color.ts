import { splat, type Vec3 } from '../geometry/vec3.ts';
import { srgbToLinear } from '../image/srgb.ts';
import type { Color } from './schema/values.ts';

export function toLinear(color: Color): Vec3 {
  if (typeof color === 'number') return splat(color);
  if (typeof color !== 'string') return color;
  const channel = (at: number): number => srgbToLinear(Number.parseInt(color.slice(at, at + 2), 16) / 255);
  return [channel(1), channel(3), channel(5)];
}
