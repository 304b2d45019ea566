// Chooses the pixels that need more samples: those that differ from a neighbour, or that are near a noisy one.
// Both go by the root of the light, which is near to how the eye sees it.

import type { Band } from '../../backend.ts';
import { ADAPTIVE_CONTRAST, noiseOf } from '../../prepare/exposure.ts';
import type { Frame } from '../../prepare/prepared.ts';
import { filmIndex, inBand, pixelsAround, pixelsOf } from '../common/view.ts';
import type { Sums } from './sums.ts';

function choose(frame: Frame, band: Band, doubts: (own: number, other: number) => boolean): boolean[] {
  return Array.from(pixelsOf(frame, band), (pixel) =>
    pixelsAround(pixel, 1).some(
      (other) => inBand(frame, band, other) && doubts(filmIndex(frame, band, pixel), filmIndex(frame, band, other)),
    ),
  );
}

export function chooseByContrast(frame: Frame, band: Band, film: Float64Array): boolean[] {
  const roots = film.map((value) => Math.sqrt(Math.max(value, 0)));
  return choose(frame, band, (own, other) =>
    [0, 1, 2, 3].some((channel) => Math.abs(roots[4 * own + channel] - roots[4 * other + channel]) > ADAPTIVE_CONTRAST),
  );
}

/** By the standard error of the rounds' mean. */
export function chooseByNoise(frame: Frame, band: Band, { light, weight, squares, rounds }: Sums): boolean[] {
  const errors = weight.map((total, i) => {
    const mean = (light[4 * i] + light[4 * i + 1] + light[4 * i + 2]) / (3 * total);
    const variance = Math.max(squares[i] / total - mean * mean, 0);
    return Math.sqrt(variance / ((rounds[i] - 1) * Math.max(mean, 1e-3))) / 2;
  });
  return choose(frame, band, (_, other) => errors[other] > noiseOf(frame.settings));
}
