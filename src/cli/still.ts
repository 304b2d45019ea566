import { InputError } from '../errors.ts';
import { formatOf } from '../formats/encode.ts';
import type { RenderOptions } from '../renderer.ts';
import type { RenderSettings } from '../scene/schema/settings.ts';
import { checkStill, renderStrips, writeStill } from '../still.ts';
import { settingsIn } from './flags.ts';
import { planOf } from './frames/plan.ts';
import { type Job, type Outcome, tenths } from './job.ts';
import { checkWritable, writeInPieces } from './output.ts';
import { withProgress } from './progress.ts';

export async function renderStill(job: Job): Promise<Outcome> {
  const { scene, flags, destination } = job;
  const { path } = destination;
  const options = { ...settingsIn(flags), ...momentOf(job), stats: flags.stats };
  const format = formatOf(path);
  const size = checkStill(scene, format, options);
  checkWritable(path);
  const renderer = await job.renderer();

  const { drawn, ms } = await withProgress('Drawing', (onProgress) =>
    writeInPieces(path, async (write) => {
      const during = (round: number): RenderOptions => ({
        ...options,
        onProgress: (done) => onProgress((round + done) / flags.repeat),
      });
      const first = await writeStill(renderer, scene, format, write, during(0));
      let { frame } = first.ms;
      for (let round = 1; round < flags.repeat; round++) {
        frame = Math.min(frame, (await renderStrips(renderer, scene, async () => {}, during(round))).ms.frame);
      }
      return { drawn: first, ms: { prepare: tenths(first.ms.prepare), frame: tenths(frame) } };
    }),
  );

  const lines = [`Wrote ${path}: ${size.join(' x ')}, drawn in ${ms.frame} ms.`];
  const { patches, residual } = drawn.stats;
  if (typeof residual === 'number') {
    lines.unshift(`Solved ${patches} patches to a residual of ${Number(residual.toPrecision(2))} in ${ms.prepare} ms.`);
  }
  if (flags.stats) lines.push(JSON.stringify(drawn.stats, null, 2));
  return { ms, stats: drawn.stats, warnings: drawn.warnings ?? [], lines };
}

/** A picture may be one frame of a sequence. */
function momentOf(job: Job): RenderSettings {
  const { frames, fps, turntable, resume } = job.flags;
  if (!frames && !fps && !turntable && !resume) return {};
  if (frames && frames[0] === frames[1] && !resume) return planOf(job).settingsAt(frames[0]);
  const advice = 'number it, as in %04d.png, add --sheet, or use .gif, .apng, .mp4 or .webm';
  throw new InputError(`is one picture; for a sequence, ${advice}`, { file: job.destination.path });
}
