// Adds the round's samples around each pixel, weighed by the pixel filter.

import type { Band } from '../../backend.ts';
import { KERNELS } from '../../image/kernels.ts';
import { bandOfRound, filterReach, type Round } from '../../prepare/exposure.ts';
import type { Frame } from '../../prepare/prepared.ts';
import { SUBPIXELS, samplePattern } from '../../prepare/samples.ts';
import type { Settings } from '../../scene/schema/settings.ts';
import { filmIndex, inBand, pixelsAround, pixelsOf } from '../common/view.ts';
import type { Sums } from './sums.ts';

export function gather(frame: Frame, band: Band, round: Round, film: Float64Array, sums: Sums): void {
  const { settings } = frame;
  const { frame: drawn } = round;
  const scouts = round.chooses === 'contrast';
  const rows = bandOfRound(frame, band);
  const pattern = samplePattern(drawn.settings, drawn.run.first);
  const shift = settings.sampler === 'corners' ? -0.5 : 0;
  const counts = (index: number): boolean =>
    scouts ? !sums.chosen[index] : !drawn.run.selective || sums.chosen[index];

  for (const pixel of pixelsOf(frame, band)) {
    const index = filmIndex(frame, band, pixel);
    for (const other of pixelsAround(pixel, filterReach(settings))) {
      const from = filmIndex(drawn, rows, other);
      if (!inBand(drawn, rows, other) || !counts(from)) continue;
      const offset = pattern(...other);
      const x = other[0] - pixel[0] + offset[0] / SUBPIXELS + shift;
      const y = other[1] - pixel[1] + offset[1] / SUBPIXELS + shift;
      const weight = round.weight * filterWeight(settings, x, y);
      for (let channel = 0; channel < 4; channel++)
        sums.light[4 * index + channel] += weight * film[4 * from + channel];
      sums.weight[index] += weight;
      // Noise is judged only under the box filter, which takes one pixel.
      sums.squares[index] += weight * ((film[4 * from] + film[4 * from + 1] + film[4 * from + 2]) / 3) ** 2;
      sums.rounds[index]++;
    }
  }
}

function filterWeight({ filter }: Settings, x: number, y: number): number {
  if (filter === 'box') return Number(Math.abs(x) <= 0.5 && Math.abs(y) <= 0.5);
  if (filter === 'cone') return KERNELS.triangle.weight(Math.hypot(x, y));
  return KERNELS[filter].weight(x) * KERNELS[filter].weight(y);
}
