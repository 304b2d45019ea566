// From linear light to one of a palette's colours.

import { dot, length, map, sub, type Vec3 } from '../../geometry/vec3.ts';
import { linearToSrgb } from '../../image/srgb.ts';
import { opponent, type Palette, placeOf } from '../../prepare/palette.ts';

/** Distances this close are a tie, which goes to the earlier choice. */
const TIE = 1e-6;
/** A blend with a weight below this is not the nearest, unless it is a line, whose ends stand for themselves. */
const OUTSIDE = -0.01;

export interface Mix {
  readonly corners: readonly number[];
  readonly weights: readonly number[];
}

/** The nearest as the eye judges, which is in sRGB. */
function nearestSwatch({ swatches }: Palette, color: Vec3): number {
  const encoded = map(color, linearToSrgb);
  let [nearest, least] = [0, Infinity];
  for (let i = 0; i < swatches.length; i++) {
    const distance = length(opponent(sub(swatches[i].encoded, encoded)));
    if (distance < least - TIE) [nearest, least] = [i, distance];
  }
  return nearest;
}

export function nearestMix(palette: Palette, color: Vec3): Mix {
  const place = opponent(color);
  let nearest: Mix = { corners: [0], weights: [1] };
  let least = Infinity;
  for (const { corners, toSecond, toThird, toFourth } of palette.blends) {
    const offset = sub(place, palette.swatches[corners[0]].place);
    const second = dot(offset, toSecond);
    const third = dot(offset, toThird);
    const fourth = dot(offset, toFourth);
    const first = 1 - second - third - fourth;
    if (corners[2] !== corners[0] && Math.min(first, second, third, fourth) < OUTSIDE) continue;
    const shares = [first, second, third, fourth].map((share) => Math.max(share, 0));
    const total = shares[0] + shares[1] + shares[2] + shares[3];
    const weights = shares.map((share) => share / total);
    const distance = length(sub(placeOf(palette, corners, weights), place));
    if (distance < least - TIE) [nearest, least] = [{ corners, weights }, distance];
    if (least < TIE) break;
  }
  return nearest;
}

/** In sRGB. Brighter swatches take the lower thresholds, as higher levels do. */
export function paletteColor(palette: Palette, color: Vec3, threshold: number | null): Vec3 {
  if (threshold === null) return palette.swatches[nearestSwatch(palette, color)].encoded;
  const { corners, weights } = nearestMix(palette, color);
  let corner = corners.length - 1;
  for (let share = weights[corner]; corner > 0 && share <= threshold; share += weights[corner]) corner--;
  return palette.swatches[corners[corner]].encoded;
}
