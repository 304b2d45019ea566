import { sameDepths } from '../../src/viewer/check/race/checks.ts';
import { bunnyIfPresent, largeKnot } from '../models.ts';
import { meshBvhRays } from '../peers/mesh-bvh.ts';
import type { Stage } from '../stage.ts';
import type { Case, Options } from '../suite.ts';
import { twinrayRays } from '../twinray.ts';

/** The closest hit of one eye ray a pixel, on either side of a triangle. */
export function rays(options: Options): Case<Float32Array>[] {
  return [...bunnyIfPresent(options), largeKnot(options)].map((model) => {
    const stage: Stage = { model, size: options.tiny ? [128, 96] : [512, 384] };
    const entrants = [twinrayRays, meshBvhRays].map((start) => () => start(stage));
    return { name: model.name, entrants, check: sameDepths };
  });
}
