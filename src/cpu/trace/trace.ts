import type { Band, Control, Stats } from '../../backend.ts';
import { ONE, splat, type Vec3 } from '../../geometry/vec3.ts';
import { type Acceleration, accelerationOf } from '../../prepare/acceleration.ts';
import { maskCell } from '../../prepare/masks.ts';
import type { Frame } from '../../prepare/prepared.ts';
import { samplePattern } from '../../prepare/samples.ts';
import { addToFilm, isSkipped } from '../common/film.ts';
import { shownValue } from '../common/show.ts';
import { eyeRay, filmIndex, inBand, pixelsOf } from '../common/view.ts';
import type { CpuMethod } from '../method.ts';
import { surfaceOf } from './leave.ts';
import { Traversal } from './traverse.ts';
import { type PathRay, queryOf, Whitted } from './whitted.ts';

type Built = Acceleration & { stats: boolean };

export class Tracer implements CpuMethod<Built> {
  prepare(frame: Frame, { stats = false }: Control): Built {
    return { ...accelerationOf(frame), stats };
  }

  draw(frame: Frame, band: Band, film: Float64Array, built: Built): Stats {
    const { settings, run } = frame;
    const kept = band.kept ?? band;
    const traversal = new Traversal(frame, built);
    const [counted, uncounted] = [new Whitted(frame, traversal), new Whitted(frame, traversal)];
    for (let sample = run.first; sample < run.first + run.count; sample++) {
      const pattern = samplePattern(settings, sample);
      for (const pixel of pixelsOf(frame, band)) {
        const index = filmIndex(frame, band, pixel);
        if (isSkipped(film, index)) continue;
        const whitted = inBand(frame, kept, pixel) ? counted : uncounted;
        const { origin, direction } = eyeRay(frame, pixel, pattern(...pixel));
        const path = { origin, direction, bounce: 0, weight: ONE, travelled: 0, cell: maskCell(...pixel, sample) };
        traversal.steps = 0;
        whitted.rays.eye++;
        if (settings.show === 'color') {
          const { radiance, coverage } = whitted.follow(path);
          addToFilm(film, index, radiance, 1 / run.count, coverage);
          continue;
        }
        const seen = shownAlong(frame, traversal, path);
        if (seen) whitted.rays.eyeHits++;
        if (settings.show === 'cost') addToFilm(film, index, splat(traversal.steps), 1 / run.count);
        else if (seen) addToFilm(film, index, seen, 1 / run.count);
      }
    }
    return built.stats ? { rays: counted.rays } : {};
  }
}

function shownAlong(frame: Frame, traversal: Traversal, path: PathRay): Vec3 | null {
  const hit = traversal.closestHit(queryOf(frame, path));
  return hit && shownValue(frame, surfaceOf(frame, path, hit), hit.t);
}
