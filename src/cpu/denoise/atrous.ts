import { add, dot, type Vec3 } from '../../geometry/vec3.ts';
import type { Film } from '../../image/image.ts';
import { type Estimate, type Features, inStrip, levelOf, likeness, mapPixels, squaredDistance } from './strip.ts';

/** A weight falls to 1/e where a squared difference is this many times its variance. */
const NOISE_TOLERANCE = 8;
/** Differences below this share of the level may be rounding, on which no weight should turn. */
const ROUNDING = 1e-3;
/** The cubic B-spline, by distance from the centre. */
const TAP_WEIGHTS = [6 / 16, 4 / 16, 1 / 16];

/**
 * One pass of the à-trous filter. Pixels trade light in pairs, and what one gains the other loses, so the picture
 * keeps its brightness.
 */
export function atrous(
  film: Film,
  features: readonly Features[],
  rough: readonly Estimate[],
  spacing: number,
): Estimate[] {
  const levels = rough.map(({ light }, index) => levelOf(light, features[index].albedo));
  return mapPixels(film, (index, x, y) => {
    const [own, here, level] = [features[index], rough[index], levels[index]];
    const light: [number, number, number] = [...here.light];
    let kept = 1;
    let variance = 0;
    let squares = 0;
    for (let dy = -2; dy <= 2; dy++) {
      for (let dx = -2; dx <= 2; dx++) {
        if ((dx === 0 && dy === 0) || !inStrip(film, x + spacing * dx, y + spacing * dy)) continue;
        const tap = index + spacing * (dy * film.width + dx);
        const other = features[tap];
        const alike = likeness(own, other) * withinNoise(level, levels[tap], here.variance + rough[tap].variance);
        const share = TAP_WEIGHTS[Math.abs(dx)] * TAP_WEIGHTS[Math.abs(dy)] * alike;
        for (let i = 0; i < 3; i++) {
          light[i] += share * Math.min(own.albedo[i], other.albedo[i]) * (levels[tap][i] - level[i]);
        }
        kept -= share;
        variance += share * rough[tap].variance;
        squares += share * share;
      }
    }
    // Independent taps would leave `squares` of the variance. These have traded before, so its root is taken.
    return { light, variance: (variance + kept * here.variance) * Math.sqrt(squares + kept * kept) };
  });
}

function withinNoise(a: Vec3, b: Vec3, variance: number): number {
  const sum = add(a, b);
  const rounding = ROUNDING * ROUNDING * dot(sum, sum) + 1e-20;
  return Math.exp(-squaredDistance(a, b) / (NOISE_TOLERANCE * variance + rounding));
}
