import { addStats, type Band, type Control, type Stats } from '../../backend.ts';
import { ADAPTIVE_CONTRAST, bandOfRound, filterReach, type Round } from '../../prepare/exposure.ts';
import type { Frame } from '../../prepare/prepared.ts';
import { jitters } from '../../prepare/samples.ts';
import type { Gpu } from '../gpu.ts';
import type { Runner } from '../runner.ts';
import { uploadSamples } from '../samples.ts';
import type { Features } from '../shaders.ts';

/** Draws a band round by round, and leaves the result in the film. */
export async function expose(
  gpu: Gpu,
  runner: Runner,
  frame: Frame,
  rounds: readonly Round[],
  band: Band,
  control: Control,
): Promise<Stats> {
  const { resources, kernels } = gpu;
  const { settings } = frame;
  const size = [settings.size[0], band.height];
  const pass = async (name: string, features?: Features): Promise<() => void> => {
    const kernel = await runner.preparing(() => kernels.get(`exposure/${name}`, features));
    return () => gpu.submit((commands) => commands.dispatchPixels(kernel, size[0], size[1]));
  };
  resources.reserve('sums', size[0] * size[1] * kernels.struct('exposure/sums', 'Sum').size);
  gpu.submit((commands) => commands.clear('sums'));

  const stats: Stats = {};
  for (const [index, { frame: drawn, weight, scouts }] of rounds.entries()) {
    resources.uniform('exposure', kernels.struct('exposure/sums', 'Round').pack([{ size, weight }]));
    const lead = drawn.run.selective ? await pass('open') : undefined;
    const onProgress = (done: number): void => control.onProgress?.((index + done) / rounds.length);
    addStats(stats, await runner.run(drawn, bandOfRound(frame, band), { ...control, onProgress, lead }));

    const choose = scouts ? await pass('choose', { CONTRAST: ADAPTIVE_CONTRAST }) : undefined;
    const gather = await pass('gather', {
      [`FILTER_${settings.filter.toUpperCase()}`]: true,
      REACH: filterReach(settings),
      CORNERS: settings.sampler === 'corners',
      JITTER: jitters(drawn.settings),
      SCOUTS: scouts,
      SELECTIVE: drawn.run.selective,
    });
    await runner.drawing(() => {
      uploadSamples(gpu, drawn, 0, 1);
      choose?.();
      gather();
    });
    onProgress(1);
  }
  await runner.drawing(await pass('develop'));
  runner.scene.setView(frame, band);
  return stats;
}
