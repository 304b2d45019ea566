import { sameColors } from '../../src/viewer/check/race/checks.ts';
import { renderPipeline } from '../../src/viewer/check/race/pipeline.ts';
import { openDevice } from '../device.ts';
import { arraysOf, bunnyIfPresent, largeKnot, smallKnot } from '../models.ts';
import { threeRaster } from '../peers/three.ts';
import type { Stage } from '../stage.ts';
import type { Case, Entrant, Options } from '../suite.ts';
import { twinrayRaster } from '../twinray.ts';

/** A lit frame with back faces culled. */
export function raster(options: Options): Case<Uint8Array>[] {
  return [smallKnot, ...bunnyIfPresent(options), largeKnot(options)].map((model) => {
    const stage: Stage = { model, size: options.tiny ? [256, 192] : [1024, 768] };
    const entrants = [twinrayRaster, pipelineRaster, threeRaster].map((start) => () => start(stage));
    return { name: model.name, entrants, check: sameColors };
  });
}

async function pipelineRaster(stage: Stage): Promise<Entrant<Uint8Array>> {
  return renderPipeline(await openDevice(), stage, arraysOf(stage.model.geometry()));
}
