import type { Drawn } from '../backend.ts';
import { InputError } from '../errors.ts';
import { formatOf } from '../formats/encode.ts';
import type { RenderOptions } from '../renderer.ts';
import type { RenderSettings } from '../scene/schema/settings.ts';
import { checkStill, renderStrips, writeStill } from '../still.ts';
import { settingsIn } from './flags.ts';
import { renderBands } from './frames/bands.ts';
import { planOf } from './frames/plan.ts';
import { type Job, type Outcome, tenths } from './job.ts';
import { checkWritable, writeInPieces } from './output.ts';
import { withProgress } from './progress.ts';

export async function renderStill(job: Job): Promise<Outcome> {
  const { scene, flags, destination } = job;
  const { path } = destination;
  const settings = { ...settingsIn(flags), ...momentOf(job) };
  const size = checkStill(scene, formatOf(path), settings);
  checkWritable(path);
  const banded = flags.queue !== undefined || flags.resume ? await renderBands(job, settings) : undefined;
  const { stats, warnings = [], ...drawn } = banded ?? (await renderStraight(job, settings));
  const ms = { prepare: tenths(drawn.ms.prepare), frame: tenths(drawn.ms.frame) };

  const bands = banded?.bands;
  const earlier = bands?.kept ? `, with ${bands.kept} of its ${bands.count} bands drawn earlier` : '';
  const lines = [`Wrote ${path}: ${size.join(' x ')}, drawn in ${ms.frame} ms${earlier}.`];
  const { patches, residual } = stats;
  if (typeof residual === 'number') {
    lines.unshift(`Solved ${patches} patches to a residual of ${Number(residual.toPrecision(2))} in ${ms.prepare} ms.`);
  }
  if (flags.stats) lines.push(JSON.stringify(stats, null, 2));
  return { ms, stats, warnings, details: { bands }, lines };
}

/** From this machine's renderer into the file, with nothing kept on the way. */
async function renderStraight(job: Job, settings: RenderSettings): Promise<Drawn> {
  const { scene, flags } = job;
  const { path } = job.destination;
  const renderer = await job.renderer();
  return withProgress('Drawing', (onProgress) =>
    writeInPieces(path, async (write) => {
      const during = (round: number): RenderOptions => ({
        ...settings,
        stats: flags.stats,
        onProgress: (done) => onProgress((round + done) / flags.repeat),
      });
      const first = await writeStill(renderer, scene, formatOf(path), write, during(0));
      let { frame } = first.ms;
      for (let round = 1; round < flags.repeat; round++) {
        frame = Math.min(frame, (await renderStrips(renderer, scene, async () => {}, during(round))).ms.frame);
      }
      return { ...first, ms: { ...first.ms, frame } };
    }),
  );
}

/** A picture may be one frame of a sequence. */
function momentOf(job: Job): RenderSettings {
  const { frames, fps, turntable } = job.flags;
  if (!frames && !fps && !turntable) return {};
  if (frames && frames[0] === frames[1]) return planOf(job).settingsAt(frames[0]);
  const advice = 'number it, as in %04d.png, add --sheet, or use .gif, .apng, .mp4 or .webm';
  throw new InputError(`is one picture; for a sequence, ${advice}`, { file: job.destination.path });
}
