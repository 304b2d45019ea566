import { load } from '../../src/load.ts';
import { sameColors } from '../../src/viewer/check/race/checks.ts';
import { renderPipeline } from '../../src/viewer/check/race/pipeline.ts';
import { alikeColors } from '../alike.ts';
import { openDevice } from '../device.ts';
import { HELMET_DISTANCE, HELMET_FILE, helmetMesh } from '../helmet.ts';
import { arraysOf, bunnyIfPresent, crowdOf, inCorpus, largeKnot, smallKnot } from '../models.ts';
import { threeFrames, threeRaster } from '../peers/three.ts';
import type { Stage, View } from '../stage.ts';
import type { Case, Entrant, Options } from '../suite.ts';
import { twinrayHelmet, twinrayRaster } from '../twinray.ts';

const FULL_SIZE = [1024, 768] as const;

/** Three.js widens highlights where a surface curves fast, adds light that scatters twice, and makes other mipmaps. */
const sameHelmet = alikeColors({ levels: 16, share: 0.03, mean: 3 });

/** A lit frame with back faces culled. */
export function raster(options: Options): Case<Uint8Array>[] {
  const size: View['size'] = options.tiny ? [256, 192] : FULL_SIZE;
  const bunnies = bunnyIfPresent(options);
  return [
    ...[smallKnot, ...bunnies, largeKnot(options)].map((model) => single({ model, size })),
    ...inCorpus(HELMET_FILE, options).map((file) => helmet(file)),
    ...bunnies.map((bunny) => crowd({ model: crowdOf(bunny, options), size })),
  ];
}

function single(stage: Stage): Case<Uint8Array> {
  const entrants = [twinrayRaster, pipelineRaster, threeRaster].map((start) => () => start(stage));
  return { name: stage.model.name, entrants, check: sameColors };
}

/** It is never tiny: in a small picture the two sides' mipmaps and highlights differ too much to be checked. */
function helmet(file: string): Case<Uint8Array> {
  const view: View = { model: { distance: HELMET_DISTANCE }, size: FULL_SIZE };
  const entrants = [
    async () => twinrayHelmet(view, await load(file)),
    async () => threeFrames(view, helmetMesh(await load(file))),
  ];
  return { name: 'helmet', entrants, check: sameHelmet };
}

function crowd(stage: Stage): Case<Uint8Array> {
  const entrants = [twinrayRaster, threeRaster].map((start) => () => start(stage));
  return { name: stage.model.name, entrants, check: sameColors, warmUps: 1, mostRounds: 3 };
}

async function pipelineRaster(stage: Stage): Promise<Entrant<Uint8Array>> {
  return renderPipeline(await openDevice(), stage, arraysOf(stage.model.geometry()));
}
