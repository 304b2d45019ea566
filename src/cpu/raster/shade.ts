// Shades each triangle that a group of a pixel's samples sees, once.

import { splat, type Vec2, type Vec3 } from '../../geometry/vec3.ts';
import type { Frame } from '../../prepare/prepared.ts';
import { SAMPLES_PER_PASS } from '../../prepare/samples.ts';
import { addToFilm, isSkipped } from '../common/film.ts';
import { shownValue } from '../common/show.ts';
import { type Triangle, triangleOf } from '../common/surface.ts';
import { eyeRay, filmIndex, type Ray } from '../common/view.ts';
import { depthOf, type SurfaceShader, seenSurface } from './seen.ts';
import type { Visibility } from './visibility.ts';

/** Returns how many points were shaded. */
export function shadeBand(frame: Frame, shader: SurfaceShader, visibility: Visibility, film: Float64Array): number {
  const { size, show } = frame.settings;
  const { band, instance, triangle } = visibility;
  let shaded = 0;
  for (let y = band.top; y < band.top + band.height; y++) {
    for (let x = 0; x < size[0]; x++) {
      const pixel: Vec2 = [x, y];
      if (isSkipped(film, filmIndex(frame, band, pixel))) continue;
      for (const { sample, count, sumX, sumY, cost, unveiled } of sightingsAt(visibility, pixel)) {
        // The middle of the samples that see a triangle lies inside it, as the pixel's centre may not.
        const ray = eyeRay(frame, pixel, [sumX / count, sumY / count]);
        const seen = triangleOf(frame, instance[sample], triangle[sample]);
        const value = show === 'cost' ? splat(cost / count) : shade(frame, shader, seen, ray);
        addToFilm(film, filmIndex(frame, band, pixel), value, unveiled / frame.run.count);
        shaded++;
      }
    }
  }
  return shaded;
}

/** The samples of one group that see one triangle: the first of them, and sums over them all. */
interface Sighting {
  readonly sample: number;
  count: number;
  sumX: number;
  sumY: number;
  cost: number;
  unveiled: number;
}

function sightingsAt(visibility: Visibility, pixel: Vec2): Sighting[] {
  const { patterns, overdraw } = visibility;
  const sightings: Sighting[] = [];
  let groupStart = 0;
  for (let layer = 0; layer < patterns.length; layer++) {
    if (layer % SAMPLES_PER_PASS === 0) groupStart = sightings.length;
    const sample = visibility.sampleIndex(pixel[0], pixel[1], layer);
    if (overdraw[sample] === 0) continue;
    let i = groupStart;
    while (i < sightings.length && !visibility.seeSame(sightings[i].sample, sample)) i++;
    if (i === sightings.length) sightings.push({ sample, count: 0, sumX: 0, sumY: 0, cost: 0, unveiled: 0 });
    sightings[i].count++;
    sightings[i].unveiled += 1 - visibility.veils[sample];
    const offset = patterns[layer](pixel[0], pixel[1]);
    sightings[i].sumX += offset[0];
    sightings[i].sumY += offset[1];
    sightings[i].cost += overdraw[sample];
  }
  return sightings;
}

function shade(frame: Frame, shader: SurfaceShader, triangle: Triangle, ray: Ray): Vec3 {
  const surface = seenSurface(frame, triangle, ray);
  if (frame.settings.show !== 'color') return shownValue(frame, surface, depthOf(surface.position, ray));
  return shader.shadeSurface(surface).radiance;
}
