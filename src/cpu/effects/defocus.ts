// Spreads each pixel over its circle, in two layers: what lies in front of a pixel is laid over what does not.

import type { Band } from '../../backend.ts';
import type { Vec2 } from '../../geometry/vec3.ts';
import type { Defocus } from '../../prepare/effects.ts';
import type { Frame } from '../../prepare/prepared.ts';
import { lerp, saturate } from '../common/math.ts';
import { filmIndex, inBand, pixelsOf } from '../common/view.ts';
import { circlesOf } from './circles.ts';

export function defocus(frame: Frame, band: Band, lens: Defocus, guides: Float64Array, film: Float64Array): void {
  const circles = circlesOf(frame, lens, guides);
  const sharp = film.slice();
  for (const pixel of pixelsOf(frame, band.kept ?? band)) {
    const index = filmIndex(frame, band, pixel);
    const own = circles[index];
    // Four channels, and the sum of the weights.
    const [behind, front] = [
      [0, 0, 0, 0, 0],
      [0, 0, 0, 0, 0],
    ];
    for (const [right, down, distance, area] of lens.taps) {
      const other: Vec2 = [pixel[0] + right, pixel[1] + down];
      if (!inBand(frame, band, other)) continue;
      const from = filmIndex(frame, band, other);
      const circle = circles[from];
      // What lies behind a pixel shows through it as far as the pixel itself is blurred.
      const radius = Math.max(Math.abs(Math.min(circle, own)), 0.5);
      const weight = (area * saturate(radius + 0.5 - distance)) / (Math.PI * radius * radius);
      const inFront = saturate(own - circle - 1);
      for (let channel = 0; weight > 0 && channel < 5; channel++) {
        const value = weight * (channel < 4 ? sharp[4 * from + channel] : 1);
        behind[channel] += value * (1 - inFront);
        front[channel] += value * inFront;
      }
    }
    for (let channel = 0; channel < 4; channel++) {
      const near = front[channel] / Math.max(front[4], 1e-12);
      film[4 * index + channel] = lerp(behind[channel] / behind[4], near, saturate(front[4]));
    }
  }
}
