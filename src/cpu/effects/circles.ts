import { clamp } from '../../geometry/vec3.ts';
import type { Defocus } from '../../prepare/effects.ts';
import type { Frame } from '../../prepare/prepared.ts';
import { guideAt } from '../common/film.ts';

/** Radii in pixels, negative in front of the focus. */
export function circlesOf({ camera }: Frame, { gain, widest }: Defocus, guides: Float64Array): Float64Array {
  return new Float64Array(guides.length / 4).map((_, index) => {
    const { id, depth } = guideAt(guides, index);
    return clamp(gain * (1 / camera.focus - (id === 0 ? 0 : 1 / depth)), -widest, widest);
  });
}
