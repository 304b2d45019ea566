import { basename, dirname, join } from 'node:path';
import { exportScene } from '../export.ts';
import { modelFormatOf } from '../formats/export/write.ts';
import { blaming, openScene } from './open.ts';
import { checkWritable, writeWhole } from './output.ts';

type Flags = { output: string; time?: number; set?: string[]; json?: boolean };

export async function exportCommand(file: string, { output, time, set, json }: Flags): Promise<void> {
  const format = modelFormatOf(output);
  const scene = await openScene(file, { set });
  const name = basename(output).slice(0, -format.length - 1);
  const { files, warnings } = await blaming(file, () => exportScene(scene, format, { name, time }));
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
