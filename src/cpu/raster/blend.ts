// Adds each sample's blended fragments to the film, from front to back, and leaves how much they hide.

import { addScaled, ZERO } from '../../geometry/vec3.ts';
import type { Frame } from '../../prepare/prepared.ts';
import { addToFilm, isSkipped } from '../common/film.ts';
import { triangleOf } from '../common/surface.ts';
import { eyeRay, filmIndex } from '../common/view.ts';
import { type SurfaceShader, seenSurface } from './seen.ts';
import type { Visibility } from './visibility.ts';

export function blend(frame: Frame, shader: SurfaceShader, visibility: Visibility, film: Float64Array): void {
  for (const sample of visibility.glazedSamples()) {
    const { pixel, layer } = visibility.placeOf(sample);
    if (isSkipped(film, filmIndex(frame, visibility.band, pixel))) continue;
    const ray = eyeRay(frame, pixel, visibility.patterns[layer](...pixel));
    let [sum, hidden] = [ZERO, 0];
    for (const { instance, triangle } of visibility.glazesAt(sample)) {
      const surface = seenSurface(frame, triangleOf(frame, instance, triangle), ray);
      const { radiance, alpha } = shader.shadeSurface(surface);
      sum = addScaled(sum, radiance, 1 - hidden);
      hidden += (1 - hidden) * alpha;
    }
    visibility.veils[sample] = hidden;
    addToFilm(film, filmIndex(frame, visibility.band, pixel), sum, 1 / frame.run.count, hidden);
  }
}
