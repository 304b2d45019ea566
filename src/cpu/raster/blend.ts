// Adds each sample's blended fragments to the film, from front to back, and leaves how much they hide.

import { addScaled, ZERO } from '../../geometry/vec3.ts';
import { coveragesOf } from '../../prepare/coverage.ts';
import type { Frame } from '../../prepare/prepared.ts';
import { addToFilm } from '../common/film.ts';
import { triangleOf } from '../common/surface.ts';
import { cameraEye, eyeRay, filmIndex } from '../common/view.ts';
import { seenSurface, shadeSurface } from './seen.ts';
import type { Visibility } from './visibility.ts';

export function blend(frame: Frame, visibility: Visibility, film: Float64Array): void {
  const coverages = coveragesOf(frame);
  const eye = cameraEye(frame);
  const { samples } = frame.settings;
  for (const sample of visibility.glazedSamples()) {
    const { pixel, layer } = visibility.placeOf(sample);
    const ray = eyeRay(frame, pixel, visibility.offsets[layer]);
    let [sum, hidden] = [ZERO, 0];
    for (const { instance, triangle } of visibility.glazesAt(sample)) {
      const surface = seenSurface(frame, triangleOf(frame, instance, triangle), ray);
      const { radiance, alpha } = shadeSurface(frame, coverages, surface, eye);
      sum = addScaled(sum, radiance, 1 - hidden);
      hidden += (1 - hidden) * alpha;
    }
    visibility.veils[sample] = hidden;
    addToFilm(film, filmIndex(frame, visibility.band, pixel), sum, 1 / samples, hidden);
  }
}
