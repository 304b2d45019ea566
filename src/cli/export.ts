import { basename, dirname, join } from 'node:path';
import { exportScene } from '../export.ts';
import { modelFormatOf } from '../formats/export/write.ts';
import type { RendererOptions } from '../renderer.ts';
import { type SceneFlags, settingsIn } from './flags.ts';
import { blaming, openScene } from './open.ts';
import { checkWritable, writeWhole } from './output.ts';
import { withProgress } from './progress.ts';

type Flags = SceneFlags & RendererOptions & { output: string; json?: boolean };

export async function exportCommand(file: string, flags: Flags): Promise<void> {
  const { output, device, set, json } = flags;
  const format = modelFormatOf(output);
  const scene = await openScene(file, { set });
  const name = basename(output).slice(0, -format.length - 1);
  checkWritable(output);
  const { files, warnings } = await withProgress('Solving', (onProgress) =>
    blaming(file, () => exportScene(scene, format, { ...settingsIn(flags), name, device, onProgress })),
  );
  for (const warning of warnings) console.error(`warning: ${warning}`);

  const [model, ...companions] = Object.entries(files);
  const paths = [output, ...companions.map(([companion]) => join(dirname(output), companion))];
  for (const path of paths) checkWritable(path);
  // The model goes last, so that it never names a file that is not there.
  for (const [i, [, bytes]] of companions.entries()) writeWhole(paths[i + 1], bytes);
  writeWhole(output, model[1]);

  const report = { files: paths, warnings: [...(scene.assets?.warnings ?? []), ...warnings] };
  console.log(json ? JSON.stringify(report) : `Wrote ${paths.join(', ')}.`);
}
