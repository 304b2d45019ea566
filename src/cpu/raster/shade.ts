// Shades each triangle that a group of a pixel's samples sees, once.

import { add, cross, dot, negate, normalize, scale, splat, sub, type Vec2, type Vec3 } from '../../geometry/vec3.ts';
import type { Frame } from '../../prepare/prepared.ts';
import { SAMPLES_PER_PASS } from '../../prepare/samples.ts';
import { addToFilm } from '../common/film.ts';
import { branchesAt, type Eye, glow, hasBranches, lightShare, MIDDLE, untraced } from '../common/shading.ts';
import { shownValue } from '../common/show.ts';
import { surfaceAt, type Triangle, triangleOf } from '../common/surface.ts';
import { cameraEye, eyeRay, filmIndex, type Ray } from '../common/view.ts';
import type { Visibility } from './visibility.ts';

/** Returns how many points were shaded. */
export function shadeBand(frame: Frame, visibility: Visibility, film: Float64Array): number {
  const { size, samples, show } = frame.settings;
  const { band, instance, triangle } = visibility;
  const eye = cameraEye(frame);
  let shaded = 0;
  for (let y = band.top; y < band.top + band.height; y++) {
    for (let x = 0; x < size[0]; x++) {
      const pixel: Vec2 = [x, y];
      for (const { sample, count, sumX, sumY, cost } of sightingsAt(visibility, pixel)) {
        // The middle of the samples that see a triangle lies inside it, as the pixel's centre may not.
        const ray = eyeRay(frame, pixel, [sumX / count, sumY / count]);
        const seen = triangleOf(frame, instance[sample], triangle[sample]);
        const value = show === 'cost' ? splat(cost / count) : shade(frame, seen, ray, eye);
        addToFilm(film, filmIndex(frame, band, pixel), value, count / samples);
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
}

function sightingsAt(visibility: Visibility, pixel: Vec2): Sighting[] {
  const { offsets, overdraw } = visibility;
  const sightings: Sighting[] = [];
  let groupStart = 0;
  for (let layer = 0; layer < offsets.length; layer++) {
    if (layer % SAMPLES_PER_PASS === 0) groupStart = sightings.length;
    const sample = visibility.sampleIndex(pixel[0], pixel[1], layer);
    if (overdraw[sample] === 0) continue;
    let i = groupStart;
    while (i < sightings.length && !visibility.seeSame(sightings[i].sample, sample)) i++;
    if (i === sightings.length) sightings.push({ sample, count: 0, sumX: 0, sumY: 0, cost: 0 });
    sightings[i].count++;
    sightings[i].sumX += offsets[layer][0];
    sightings[i].sumY += offsets[layer][1];
    sightings[i].cost += overdraw[sample];
  }
  return sightings;
}

function shade(frame: Frame, triangle: Triangle, ray: Ray, eye: Eye): Vec3 {
  const { origin, direction } = ray;
  const surface = surfaceAt(frame, triangle, weightsAt(triangle, ray), negate(normalize(direction)));
  if (frame.settings.show !== 'color') {
    return shownValue(frame, surface, dot(sub(surface.position, origin), direction) / dot(direction, direction));
  }
  let radiance = glow(frame, surface);
  for (const light of frame.lighting.lights) radiance = add(radiance, lightShare(frame, light, surface, eye));
  return hasBranches(surface.material) ? add(radiance, untraced(frame, branchesAt(surface))) : radiance;
}

/**
 * Barycentric weights where the ray meets the triangle's plane, which makes them perspective-correct.
 * Snapping can leave that point just outside the triangle, so it is brought back.
 */
function weightsAt({ corner, edges }: Triangle, { origin, direction }: Ray): Vec3 {
  const fromCorner = sub(origin, corner);
  const across = cross(direction, edges[1]);
  const area = dot(edges[0], across);
  const side = area < 0 ? -1 : 1;
  const u = side * dot(fromCorner, across);
  const v = side * dot(direction, cross(fromCorner, edges[0]));
  const weights: Vec3 = [Math.max(side * area - u - v, 0), Math.max(u, 0), Math.max(v, 0)];
  const total = weights[0] + weights[1] + weights[2];
  return total > 0 ? scale(weights, 1 / total) : MIDDLE;
}
