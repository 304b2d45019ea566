import type { Band, Control, Stats } from '../../backend.ts';
import { splat } from '../../geometry/vec3.ts';
import { type Acceleration, accelerationOf } from '../../prepare/acceleration.ts';
import type { Frame } from '../../prepare/prepared.ts';
import { samplePattern } from '../../prepare/samples.ts';
import { addToFilm, isSkipped } from '../common/film.ts';
import { shownValue } from '../common/show.ts';
import { filmIndex, inBand, pixelsOf } from '../common/view.ts';
import type { CpuMethod } from '../method.ts';
import { firstRay, type PathRay, queryOf, surfaceOf } from './leave.ts';
import { Traversal } from './traverse.ts';
import { Whitted } from './whitted.ts';

export type Built = Acceleration & { stats: boolean };

export class Tracer implements CpuMethod<Built> {
  prepare(frame: Frame, { stats = false }: Control): Built {
    return { ...accelerationOf(frame), stats };
  }

  draw(frame: Frame, band: Band, film: Float64Array, built: Built): Stats {
    const { settings, run } = frame;
    const [counted, uncounted] = [0, 1].map(() => new Whitted(frame, new Traversal(frame, built)));
    for (let index = run.first; index < run.first + run.count; index++) {
      const pattern = samplePattern(settings, index);
      for (const pixel of pixelsOf(frame, band)) {
        const at = filmIndex(frame, band, pixel);
        if (isSkipped(film, at)) continue;
        const whitted = inBand(frame, band.kept ?? band, pixel) ? counted : uncounted;
        const ray = firstRay(frame, { pixel, index, seed: settings.seed }, pattern(...pixel));
        const seen = settings.show === 'color' ? whitted.follow(ray) : shownAlong(frame, whitted, ray);
        whitted.rays.eye++;
        if (seen) addToFilm(film, at, seen.radiance, 1 / run.count, seen.coverage);
      }
    }
    const { nodes, primitives, evaluations } = counted.traversal;
    return built.stats ? { rays: counted.rays, nodes, primitives, ...(evaluations > 0 && { evaluations }) } : {};
  }
}

function shownAlong(frame: Frame, { traversal, rays }: Whitted, ray: PathRay): ReturnType<Whitted['follow']> | null {
  const before = traversal.nodes + traversal.primitives;
  const hit = traversal.closestHit(queryOf(frame, ray));
  if (hit) rays.eyeHits++;
  if (frame.settings.show === 'cost')
    return { radiance: splat(traversal.nodes + traversal.primitives - before), coverage: 1 };
  return hit && { radiance: shownValue(frame, surfaceOf(frame, ray, hit), hit.t), coverage: 1 };
}
