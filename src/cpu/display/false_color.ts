// Colours for the raw values of the views other than `color`, in sRGB.

import { largest, map, scale, splat, type Vec3 } from '../../geometry/vec3.ts';
import { linearToSrgb } from '../../image/srgb.ts';
import { hottestOf } from '../../prepare/display.ts';
import type { Frame } from '../../prepare/prepared.ts';
import { saturate } from '../common/math.ts';

function idColor(id: number): Vec3 {
  const hash = Math.imul(id, 0x9e3779b1);
  return map([8, 16, 24], (shift) => 0.25 + (0.75 * ((hash >>> shift) & 255)) / 255);
}

/** From dark blue through red and yellow to white, as `heat` goes from 0 to 1. */
export function heatColor(heat: number): Vec3 {
  const blue = Math.max(0.6 - Math.abs(2 * heat - 0.3), 4 * heat - 3);
  return map([2.2 * heat - 0.1, 2.2 * heat - 0.9, blue], saturate);
}

export function falseColor({ settings, camera }: Frame, value: Vec3): Vec3 {
  switch (settings.show) {
    case 'depth': {
      const [nearest, farthest] = camera.depthRange;
      return splat(1 - 0.85 * saturate((value[0] - nearest) / (farthest - nearest)));
    }
    case 'normal':
      return map(value, (x) => saturate(0.5 + x / 2));
    case 'unshot':
      return heatColor(value[0]);
    case 'id':
    case 'patches':
      return idColor(value[0]);
    case 'albedo':
      return map(value, (x) => linearToSrgb(saturate(x)));
    case 'backfaces':
      return scale(value[0] > 0 ? [0.7, 0.75, 0.85] : [-1, -0.15, -0.2], value[0]);
    case 'cost':
    case 'tiles':
      return heatColor(Math.min(Math.log1p(value[0]) / Math.log1p(hottestOf(settings)), 1));
    default:
      return map(value, saturate);
  }
}

/** In linear light: red where a channel is too bright to show, blue where all are too dark, and else a dim grey. */
export function rangeColor(light: Vec3): Vec3 {
  const peak = largest(light);
  return peak > 1.001 ? [1, 0, 0] : peak < 2 ** -12 ? [0, 0.1, 1] : splat(peak / 2);
}
