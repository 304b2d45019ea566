import type { Band } from '../../backend.ts';
import type { Vec3 } from '../../geometry/vec3.ts';
import type { Frame } from '../../prepare/prepared.ts';

export const blankFilm = ({ settings }: Frame, band: Band): Float64Array =>
  new Float64Array(4 * settings.size[0] * band.height);

/** Adds a surface that covers `share` of a pixel, premultiplied by `alpha`. The display step puts the background behind what is left. */
export function addToFilm(film: Float64Array, index: number, radiance: Vec3, share: number, alpha = 1): void {
  film[4 * index] += share * radiance[0];
  film[4 * index + 1] += share * radiance[1];
  film[4 * index + 2] += share * radiance[2];
  film[4 * index + 3] += share * alpha;
}

/** What lies at a pixel's centre. See `guideFrame`. `id` is one more than the instance, or 0 where there is no surface. */
export function guideAt(guides: Float64Array, index: number): { depth: number; slope: number; id: number } {
  return { depth: guides[4 * index], slope: guides[4 * index + 1], id: guides[4 * index + 2] };
}

/** Whether a selective round leaves this pixel out. */
export const isSkipped = (film: Float64Array, index: number): boolean => film[4 * index + 3] < 0;
