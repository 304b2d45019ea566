// Chooses the pixels that differ from a neighbour, for more samples.

import type { Band } from '../../backend.ts';
import type { Vec2 } from '../../geometry/vec3.ts';
import { ADAPTIVE_CONTRAST } from '../../prepare/exposure.ts';
import type { Frame } from '../../prepare/prepared.ts';
import { filmIndex, inBand, pixelsAround, pixelsOf } from '../common/view.ts';

export function choose(frame: Frame, band: Band, film: Float64Array): boolean[] {
  // The root is near to how the eye sees it.
  const brightness = film.map((value) => Math.sqrt(Math.max(value, 0)));
  const differ = (a: Vec2, b: Vec2): boolean => {
    const [i, j] = [4 * filmIndex(frame, band, a), 4 * filmIndex(frame, band, b)];
    return [0, 1, 2, 3].some(
      (channel) => Math.abs(brightness[i + channel] - brightness[j + channel]) > ADAPTIVE_CONTRAST,
    );
  };
  return Array.from(pixelsOf(frame, band), (pixel) =>
    pixelsAround(pixel, 1).some((other) => inBand(frame, band, other) && differ(pixel, other)),
  );
}
