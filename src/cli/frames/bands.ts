// A still as a row of pieces, which can be handed out and resumed. They lie in a folder beside it until all are there.

import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { addStats, type Band, type Drawn } from '../../backend.ts';
import { finishedSize } from '../../finish.ts';
import { formatOf } from '../../formats/encode.ts';
import { openStillFile } from '../../formats/still-file.ts';
import { bandsOf } from '../../prepare/bands.ts';
import { DENOISE_APRON } from '../../prepare/denoise.ts';
import { settingsOf } from '../../prepare/prepare.ts';
import type { Scene } from '../../scene/scene.ts';
import type { RenderSettings } from '../../scene/schema/settings.ts';
import { canSplit } from '../../still.ts';
import type { Job } from '../job.ts';
import { checkWritable, writeInPieces, writing } from '../output.ts';
import { withProgress } from '../progress.ts';
import { Journal } from './journal.ts';
import { packPixels, planeOf, unpackPixels } from './pixels.ts';
import { recipeOf } from './plan.ts';
import type { Piece } from './source.ts';

const BANDS = 32;
/** A multiple of the GPU's tiles. */
const ROW_STEP = 32;
const MOST_PIXELS = 2 ** 22;

export interface Banded extends Drawn {
  readonly bands: { count: number; drawn: number; kept: number };
}

/** The cuts depend on the picture alone, so that a run can be resumed with other workers. */
export function bandsFor(scene: Scene, given: RenderSettings): Band[] {
  const settings = settingsOf(scene.render, given);
  const [width, height] = finishedSize(settings);
  if (!canSplit(scene, given)) return [{ top: 0, height }];
  // The denoiser's aprons are drawn twice, so they may not be most of a band.
  const wanted = Math.max(settings.size[1] / BANDS, settings.denoise ? 4 * DENOISE_APRON : 0);
  const most = Math.ceil(MOST_PIXELS / width / settings.pixelScale);
  const rows = most < ROW_STEP ? most : ROW_STEP * Math.ceil(Math.min(wanted, most) / ROW_STEP);
  return bandsOf(height, rows * settings.pixelScale);
}

export async function renderBands(job: Job, settings: RenderSettings): Promise<Banded> {
  const { scene, flags } = job;
  const { path } = job.destination;
  const format = formatOf(path);
  const plane = planeOf(format);
  const size = finishedSize(settingsOf(scene.render, settings));
  const bands = bandsFor(scene, settings);
  const pieceOf = (rows: Band): Piece => ({
    name: bands.length > 1 ? `rows ${rows.top}-${rows.top + rows.height - 1}` : 'the picture',
    settings,
    size: [size[0], rows.height],
    rows,
    stats: flags.stats,
  });

  const source = await job.source();
  const folder = `${path}.twinray-bands`;
  const journal = new Journal(join(folder, 'resume'), (top) => join(folder, `${top}.band`));
  const recipe = recipeOf(job, source.device, settings);
  const tops = bands.map(({ top }) => top);
  if (flags.resume) journal.checkResumable(recipe, tops, path);
  const missing = flags.resume ? bands.filter(({ top }) => !journal.has(top)) : bands;
  const total: Drawn = { ms: { prepare: 0, frame: 0 }, stats: {} };
  checkWritable(journal.fileOf(0));
  try {
    journal.begin(recipe);
    await withProgress('Drawing', async (report) => {
      const order = { count: missing.length, plane, pieceAt: (turn: number) => pieceOf(missing[turn]) };
      let turn = 0;
      for await (const image of source.draw(order, report)) {
        journal.save(missing[turn++].top, await packPixels(image, plane));
        addDrawn(total, image);
      }
    });
  } catch (error) {
    writing(path, () => {
      if (!readdirSync(folder).some((name) => name.endsWith('.band'))) rmSync(folder, { recursive: true });
    });
    throw error;
  }

  await writeInPieces(path, async (write) => {
    const add = await openStillFile(format, size, write);
    for (const { top, height } of bands) {
      await add(await unpackPixels(readFileSync(journal.fileOf(top)), [size[0], height], plane));
    }
  });
  rmSync(folder, { recursive: true, force: true });
  return { ...total, bands: { count: bands.length, drawn: missing.length, kept: bands.length - missing.length } };
}

function addDrawn(total: Drawn, { ms, stats, warnings = [] }: Drawn): void {
  total.ms.prepare += ms.prepare;
  total.ms.frame += ms.frame;
  total.warnings = [...new Set([...(total.warnings ?? []), ...warnings])];
  // Every band tells of the same radiosity solution.
  const { patches, residual, steps } = stats;
  addStats(total.stats, stats);
  if (residual !== undefined) Object.assign(total.stats, { patches, residual, steps });
}
