// From the film to display bytes.

import type { Band } from '../../backend.ts';
import { map, scale, type Vec2, type Vec3, ZERO } from '../../geometry/vec3.ts';
import { srgbToLinear } from '../../image/srgb.ts';
import { topLevelsOf } from '../../prepare/display.ts';
import { paletteOf } from '../../prepare/palette.ts';
import type { Frame } from '../../prepare/prepared.ts';
import { thresholdsOf } from '../../prepare/thresholds.ts';
import { filmIndex } from '../common/view.ts';
import { quantise, thresholdAt } from './dither.ts';
import { falseColor, rangeColor } from './false_color.ts';
import { paletteColor } from './palette.ts';
import { toneMap } from './tone_map.ts';

export function encode(frame: Frame, band: Band, linear: Float32Array): Uint8ClampedArray {
  const { settings } = frame;
  const gain = 2 ** settings.exposure;
  const topLevel = topLevelsOf(settings);
  const thresholds = thresholdsOf(settings);
  const palette = paletteOf(settings);
  const bytes = new Uint8ClampedArray(linear.length);
  const packed = new Uint32Array(bytes.buffer);
  for (let y = band.top; y < band.top + band.height; y++) {
    for (let x = 0; x < settings.size[0]; x++) {
      const pixel: Vec2 = [x, y];
      const at = 4 * filmIndex(frame, band, pixel);
      if (!thresholds && x > 0 && repeatsLeft(linear, at)) {
        packed[at / 4] = packed[at / 4 - 1];
        continue;
      }
      const alpha = linear[at + 3];
      const color = shownColor(frame, [linear[at], linear[at + 1], linear[at + 2]], gain / Math.max(alpha, 1e-6));
      const threshold = thresholds && thresholdAt(thresholds, pixel);
      const chosen = palette && paletteColor(palette, color, threshold);
      for (let channel = 0; channel < 3; channel++) {
        const top = topLevel[channel];
        bytes[at + channel] = chosen ? 255 * chosen[channel] : (255 * quantise(color[channel], top, threshold)) / top;
      }
      bytes[at + 3] = 255 * alpha;
    }
  }
  return bytes;
}

/** Most of a background does, and need not be mapped again. */
function repeatsLeft(linear: Float32Array, at: number): boolean {
  for (let i = at; i < at + 4; i++) if (linear[i] !== linear[i - 4]) return false;
  return true;
}

/** In linear light, from 0 to 1. */
export function shownColor(frame: Frame, value: Vec3, gain: number): Vec3 {
  if (frame.settings.show !== 'color') return value.some(Boolean) ? map(falseColor(frame, value), srgbToLinear) : ZERO;
  if (frame.settings.marksRange) return rangeColor(scale(value, gain));
  const light: Vec3 = [Math.max(value[0], 0), Math.max(value[1], 0), Math.max(value[2], 0)];
  return toneMap(frame.settings, scale(light, gain));
}
