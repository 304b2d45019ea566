// From linear light to display levels, which are evenly spaced in sRGB.

import type { Vec2 } from '../../geometry/vec3.ts';
import { linearToSrgb, srgbToLinear } from '../../image/srgb.ts';
import type { Thresholds } from '../../prepare/thresholds.ts';

export function thresholdAt({ side, values }: Thresholds, pixel: Vec2): number {
  return values[(pixel[1] % side) * side + (pixel[0] % side)];
}

/** The level to show, from 0 to `top`. With no threshold, it is the nearest. */
export function quantise(linear: number, top: number, threshold: number | null): number {
  const level = linearToSrgb(linear) * top;
  if (threshold === null) return Math.floor(level + 0.5);

  // The choice between two levels is weighed in linear light, so an area keeps its brightness.
  const below = Math.min(Math.floor(level), top - 1);
  const darker = srgbToLinear(below / top);
  const lighter = srgbToLinear((below + 1) / top);
  return linear > darker + (lighter - darker) * threshold ? below + 1 : below;
}
