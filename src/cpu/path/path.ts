import type { Band, Control, Stats } from '../../backend.ts';
import type { Vec2 } from '../../geometry/vec3.ts';
import { followsSampler } from '../../prepare/exposure.ts';
import type { Frame } from '../../prepare/prepared.ts';
import { SUBPIXELS, samplePattern } from '../../prepare/samples.ts';
import { type Sources, sourcesOf } from '../../prepare/sources.ts';
import { addToFilm, isSkipped } from '../common/film.ts';
import { type Dice, FOR, sobolPair } from '../common/random.ts';
import { filmIndex, inBand, pixelsOf } from '../common/view.ts';
import type { CpuMethod } from '../method.ts';
import { firstRay } from '../trace/leave.ts';
import { type Built, Tracer } from '../trace/trace.ts';
import { Traversal } from '../trace/traverse.ts';
import { SourceSampler } from './sources.ts';
import { Walker } from './walk.ts';

export type WithSources = Built & { sources: Sources };

export class PathTracer implements CpuMethod<WithSources> {
  private readonly tracer = new Tracer();

  prepare(frame: Frame, control: Control): WithSources {
    return { ...this.tracer.prepare(frame, control), sources: sourcesOf(frame) };
  }

  draw(frame: Frame, band: Band, film: Float64Array, built: WithSources): Stats {
    const { settings, run } = frame;
    if (settings.show !== 'color') return this.tracer.draw(frame, band, film, built);
    const sources = new SourceSampler(frame, built.sources);
    const [counted, uncounted] = [0, 1].map(() => new Walker(frame, new Traversal(frame, built), sources));
    const pattern = followsSampler(settings) ? samplePattern(settings, run.first) : null;

    for (const pixel of pixelsOf(frame, band)) {
      const at = filmIndex(frame, band, pixel);
      if (isSkipped(film, at)) continue;
      const walker = inBand(frame, band.kept ?? band, pixel) ? counted : uncounted;
      for (let index = run.first; index < run.first + run.count; index++) {
        const dice = { pixel, index, seed: settings.seed };
        const { radiance, coverage } = walker.follow(firstRay(frame, dice, pattern?.(...pixel) ?? ownOffset(dice)));
        addToFilm(film, at, radiance, 1 / run.count, coverage);
        walker.rays.eye++;
      }
    }
    const { rays, traversal } = counted;
    return {
      samples: rays.eye,
      ...(built.stats && { rays, nodes: traversal.nodes, primitives: traversal.primitives }),
    };
  }
}

function ownOffset(dice: Dice): Vec2 {
  const [x, y] = sobolPair(dice, FOR.pixel);
  return [(x - 0.5) * SUBPIXELS, (y - 0.5) * SUBPIXELS];
}
