// From linear light to display levels, which are evenly spaced in sRGB.

import type { Vec2 } from '../../geometry/vec3.ts';
import { linearToSrgb, srgbToLinear } from '../../image/srgb.ts';
import type { Settings } from '../../scene/schema/settings.ts';

const BAYER_MATRIX = [
  [0, 8, 2, 10],
  [12, 4, 14, 6],
  [3, 11, 1, 9],
  [15, 7, 13, 5],
];

const orderedThreshold = (pixel: Vec2): number => (BAYER_MATRIX[pixel[1] % 4][pixel[0] % 4] + 0.5) / 16;

/** The level to show, from 0 to `top`. */
export function quantise({ dither }: Settings, linear: number, top: number, pixel: Vec2): number {
  const level = linearToSrgb(linear) * top;
  if (dither === 'none') return Math.floor(level + 0.5);

  // The choice between two levels is weighed in linear light, so an area keeps its brightness.
  const below = Math.min(Math.floor(level), top - 1);
  const darker = srgbToLinear(below / top);
  const lighter = srgbToLinear((below + 1) / top);
  return linear > darker + (lighter - darker) * orderedThreshold(pixel) ? below + 1 : below;
}
