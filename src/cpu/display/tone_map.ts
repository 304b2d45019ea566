import { largest, map, mix, scale, splat, sub, type Vec3 } from '../../geometry/vec3.ts';
import type { Settings } from '../../scene/schema/settings.ts';
import { saturate, smallest, weighted } from '../common/math.ts';

/** Khronos PBR Neutral: colours below 0.76 keep their hue and saturation, less a 4% veil. */
function neutral(color: Vec3): Vec3 {
  const darkest = Math.min(smallest(color), 0.08);
  const unveiled = sub(color, splat(darkest - 6.25 * darkest * darkest));
  const peak = largest(unveiled);
  if (peak < 0.76) return unveiled;
  const newPeak = 1 - (0.24 * 0.24) / (peak - 0.52);
  return mix(splat(newPeak), scale(unveiled, newPeak / peak), 1 / (0.15 * (peak - newPeak) + 1));
}

const TO_ACES: readonly Vec3[] = [
  [0.59719, 0.076, 0.0284],
  [0.35458, 0.90834, 0.13383],
  [0.04823, 0.01566, 0.83777],
];
const TO_SRGB: readonly Vec3[] = [
  [1.60475, -0.10208, -0.00327],
  [-0.53108, 1.10813, -0.07276],
  [-0.07367, -0.00605, 1.07602],
];

/** Stephen Hill's fit of the ACES film curve. The gain of 1 / 0.6 keeps the mid-tones as bright as the other maps do. */
function aces(color: Vec3): Vec3 {
  const exposed = map(color, (x) => Math.min(x, 1e6) / 0.6);
  return weighted(TO_SRGB, map(weighted(TO_ACES, exposed), filmCurve));
}

const filmCurve = (x: number): number =>
  (x * (x + 0.0245786) - 0.000090537) / (x * (0.983729 * x + 0.432951) + 0.238081);

const TONE_MAPS: Record<Settings['toneMap'], (color: Vec3) => Vec3> = { none: (color) => color, neutral, aces };

export function toneMap(settings: Settings, color: Vec3): Vec3 {
  const mapped = TONE_MAPS[settings.toneMap](color);
  return [saturate(mapped[0]), saturate(mapped[1]), saturate(mapped[2])];
}
