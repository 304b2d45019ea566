import { createRenderer, type RendererOptions } from '../renderer.ts';
import { type SceneFlags, settingsIn } from './flags.ts';
import { blaming, openScene } from './open.ts';
import { pictureWriter } from './output.ts';
import { withProgress } from './progress.ts';

type Flags = SceneFlags & RendererOptions & { output: string; repeat: number; stats?: boolean; json?: boolean };

const tenths = (ms: number): number => Math.round(10 * ms) / 10;

export async function render(file: string, flags: Flags): Promise<void> {
  const started = performance.now();
  const scene = await openScene(file, flags);
  const load = performance.now() - started;
  const write = pictureWriter(flags.output);

  const renderer = await createRenderer({ device: flags.device });
  try {
    if (flags.device === 'auto') {
      const why = renderer.device === 'cpu' ? ', since there is no hardware adapter' : '';
      console.error(`Drawing on ${renderer.adapter}${why}.`);
    }
    const { image, ms } = await withProgress('Drawing', async (onProgress) => {
      const draw = (round: number) => {
        const options = { ...settingsIn(flags), stats: flags.stats };
        return blaming(file, () =>
          renderer.render(scene, { ...options, onProgress: (done) => onProgress((round + done) / flags.repeat) }),
        );
      };
      const first = await draw(0);
      let { frame } = first.ms;
      for (let round = 1; round < flags.repeat; round++) frame = Math.min(frame, (await draw(round)).ms.frame);
      return { image: first, ms: { load: tenths(load), prepare: tenths(first.ms.prepare), frame: tenths(frame) } };
    });
    await write(image);

    const { device, adapter } = renderer;
    for (const warning of image.warnings ?? []) console.error(`warning: ${file}: ${warning}`);
    if (flags.json) {
      const warnings = [...(scene.assets?.warnings ?? []), ...(image.warnings ?? [])];
      console.log(JSON.stringify({ device, adapter, ms, stats: image.stats, warnings }));
      return;
    }
    const { patches, residual } = image.stats;
    if (typeof residual === 'number') {
      console.log(`Solved ${patches} patches to a residual of ${Number(residual.toPrecision(2))} in ${ms.prepare} ms.`);
    }
    console.log(`Wrote ${flags.output}: ${image.width} x ${image.height}, drawn in ${ms.frame} ms.`);
    if (flags.stats) console.log(JSON.stringify(image.stats, null, 2));
  } finally {
    renderer.dispose();
  }
}
