import type { Band, Control, Stats } from '../../backend.ts';
import { ONE, splat, type Vec3 } from '../../geometry/vec3.ts';
import { type Acceleration, accelerationOf } from '../../prepare/acceleration.ts';
import { maskCell } from '../../prepare/masks.ts';
import type { Frame } from '../../prepare/prepared.ts';
import { sampleOffset } from '../../prepare/samples.ts';
import { addToFilm } from '../common/film.ts';
import { shownValue } from '../common/show.ts';
import { eyeRay, filmIndex } from '../common/view.ts';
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
    const { size, samples, show } = frame.settings;
    const traversal = new Traversal(frame, built);
    const whitted = new Whitted(frame, traversal);
    for (let sample = 0; sample < samples; sample++) {
      const offset = sampleOffset(sample, samples);
      for (let y = band.top; y < band.top + band.height; y++) {
        for (let x = 0; x < size[0]; x++) {
          const { origin, direction } = eyeRay(frame, [x, y], offset);
          const path = { origin, direction, bounce: 0, weight: ONE, travelled: 0, cell: maskCell(x, y, sample) };
          const index = filmIndex(frame, band, [x, y]);
          traversal.steps = 0;
          whitted.rays.eye++;
          if (show === 'color') {
            const { radiance, coverage } = whitted.follow(path);
            addToFilm(film, index, radiance, 1 / samples, coverage);
            continue;
          }
          const seen = shownAlong(frame, traversal, path);
          if (seen) whitted.rays.eyeHits++;
          if (show === 'cost') addToFilm(film, index, splat(traversal.steps), 1 / samples);
          else if (seen) addToFilm(film, index, seen, 1 / samples);
        }
      }
    }
    return built.stats ? { rays: whitted.rays } : {};
  }
}

function shownAlong(frame: Frame, traversal: Traversal, path: PathRay): Vec3 | null {
  const hit = traversal.closestHit(queryOf(frame, path));
  return hit && shownValue(frame, surfaceOf(frame, path, hit), hit.t);
}
