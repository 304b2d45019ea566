import { InputError } from '../errors.ts';
import type { RenderSettings } from '../scene/schema/settings.ts';
import { settingsIn } from './flags.ts';
import { planOf } from './frames/plan.ts';
import { type Job, type Outcome, tenths } from './job.ts';
import { pictureWriter } from './output.ts';
import { withProgress } from './progress.ts';

export async function renderStill(job: Job): Promise<Outcome> {
  const { scene, flags, destination } = job;
  const options = { ...settingsIn(flags), ...momentOf(job), stats: flags.stats };
  const write = pictureWriter(destination.path);
  const renderer = await job.renderer();

  const { image, ms } = await withProgress('Drawing', async (onProgress) => {
    const draw = (round: number) =>
      renderer.render(scene, { ...options, onProgress: (done) => onProgress((round + done) / flags.repeat) });
    const first = await draw(0);
    let { frame } = first.ms;
    for (let round = 1; round < flags.repeat; round++) frame = Math.min(frame, (await draw(round)).ms.frame);
    return { image: first, ms: { prepare: tenths(first.ms.prepare), frame: tenths(frame) } };
  });
  await write(image);

  const lines = [`Wrote ${destination.path}: ${image.width} x ${image.height}, drawn in ${ms.frame} ms.`];
  const { patches, residual } = image.stats;
  if (typeof residual === 'number') {
    lines.unshift(`Solved ${patches} patches to a residual of ${Number(residual.toPrecision(2))} in ${ms.prepare} ms.`);
  }
  if (flags.stats) lines.push(JSON.stringify(image.stats, null, 2));
  return { ms, stats: image.stats, warnings: image.warnings ?? [], lines };
}

/** A picture may be one frame of a sequence. */
function momentOf(job: Job): RenderSettings {
  const { frames, fps, turntable, resume } = job.flags;
  if (!frames && !fps && !turntable && !resume) return {};
  if (frames && frames[0] === frames[1] && !resume) return planOf(job).settingsAt(frames[0]);
  const advice = 'number it, as in %04d.png, add --sheet, or use .gif, .apng, .mp4 or .webm';
  throw new InputError(`is one picture; for a sequence, ${advice}`, { file: job.destination.path });
}
