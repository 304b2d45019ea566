// Puts the background behind the film.

import type { Band } from '../../backend.ts';
import { mix } from '../../geometry/vec3.ts';
import { backgroundOf, showsPanorama } from '../../prepare/display.ts';
import type { Frame } from '../../prepare/prepared.ts';
import { surroundings } from '../common/environment.ts';
import { addToFilm } from '../common/film.ts';
import { saturate } from '../common/math.ts';
import { eyeRay, filmIndex } from '../common/view.ts';

export function addBackground(frame: Frame, band: Band, film: Float64Array): void {
  const background = backgroundOf(frame);
  if (!background) return;
  const [width, height] = frame.settings.size;
  const panoramic = showsPanorama(frame);
  for (let y = band.top; y < band.top + band.height; y++) {
    const color = mix(background.top, background.bottom, (y + 0.5) / height);
    for (let x = 0; x < width; x++) {
      const index = filmIndex(frame, band, [x, y]);
      const uncovered = saturate(1 - film[4 * index + 3]);
      const seen = panoramic && uncovered > 0 ? surroundings(frame, eyeRay(frame, [x, y], [0, 0]).direction) : color;
      addToFilm(film, index, seen, uncovered);
    }
  }
}
