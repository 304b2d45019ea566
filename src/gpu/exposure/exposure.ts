import { addStats, type Band, type Control, type Stats } from '../../backend.ts';
import { ADAPTIVE_CONTRAST, bandOfRound, filterReach, noiseOf, type Round, timeFor } from '../../prepare/exposure.ts';
import type { Frame } from '../../prepare/prepared.ts';
import { jitters } from '../../prepare/samples.ts';
import type { Gpu } from '../gpu.ts';
import type { Runner } from '../runner.ts';
import { uploadSamples } from '../samples.ts';
import type { Features } from '../shaders.ts';

export interface Exposing extends Control {
  /** Submits the passes that use the film. */
  follow: () => void;
  /** Whether they also follow each round, so that a canvas shows the picture as it clears. */
  previews: boolean;
}

/** Draws a band round by round, and leaves the result in the film. */
export async function expose(
  gpu: Gpu,
  runner: Runner,
  frame: Frame,
  rounds: readonly Round[],
  band: Band,
  { follow, previews, ...control }: Exposing,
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
  const allowed = timeFor(frame, band);
  const spentBefore = runner.ms.frame;
  const develop = await pass('develop');
  const show = (): void => {
    develop();
    runner.scene.setView(frame, band);
    follow();
  };
  for (const [index, { frame: drawn, weight, chooses }] of rounds.entries()) {
    const scouts = chooses === 'contrast';
    const threshold = scouts ? ADAPTIVE_CONTRAST : noiseOf(settings);
    resources.uniform('exposure', kernels.struct('exposure/sums', 'Round').pack([{ size, weight, threshold }]));
    const lead = drawn.run.selective ? await pass('open') : undefined;
    const timeShare = (): number => (runner.ms.frame - spentBefore) / allowed;
    const onProgress = (done: number): void =>
      control.onProgress?.(Math.min(Math.max((index + done) / rounds.length, timeShare()), 1));
    const work = await runner.run(drawn, bandOfRound(frame, band), { ...control, onProgress, lead });
    addStats(stats, work);

    const choose = chooses && (await pass('choose', { BY_CONTRAST: scouts }));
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
      for (const step of scouts ? [choose, gather] : [gather, choose]) step?.();
      if (previews) show();
    });
    if (work.samples === 0 || timeShare() >= 1) break;
  }
  await runner.drawing(show);
  return stats;
}
