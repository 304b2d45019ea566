import { sameColors } from '../checks.ts';
import { bunnyIfPresent, largeKnot, smallKnot } from '../models.ts';
import { renderPipeline } from '../peers/pipeline.ts';
import { threeRaster } from '../peers/three.ts';
import type { Stage } from '../stage.ts';
import type { Case, Options } from '../suite.ts';
import { twinrayRaster } from '../twinray.ts';

/** A lit frame with back faces culled. */
export function raster(options: Options): Case<Uint8Array>[] {
  return [smallKnot, ...bunnyIfPresent(options), largeKnot(options)].map((model) => {
    const stage: Stage = { model, size: options.tiny ? [256, 192] : [1024, 768] };
    const entrants = [twinrayRaster, renderPipeline, threeRaster].map((start) => () => start(stage));
    return { name: model.name, entrants, check: sameColors };
  });
}
