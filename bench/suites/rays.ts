import { sameDepths } from '../../src/viewer/check/race/checks.ts';
import { bunnyIfPresent, largeKnot } from '../models.ts';
import { meshBvhRandomRays, meshBvhRays } from '../peers/mesh-bvh.ts';
import { twinrayRandomRays } from '../random-rays.ts';
import type { Stage } from '../stage.ts';
import type { Case, Options } from '../suite.ts';
import { twinrayRays } from '../twinray.ts';

const SIDES = { eye: [twinrayRays, meshBvhRays], random: [twinrayRandomRays, meshBvhRandomRays] };

/** The closest hit of one ray a pixel, on either side of a triangle. */
export function rays(options: Options): Case<Float32Array>[] {
  const models = [...bunnyIfPresent(options), largeKnot(options)];
  return Object.entries(SIDES).flatMap(([kind, sides]) =>
    models.map((model) => {
      const stage: Stage = { model, size: options.tiny ? [128, 96] : [512, 384] };
      return { name: `${kind}-${model.name}`, entrants: sides.map((start) => () => start(stage)), check: sameDepths };
    }),
  );
}
