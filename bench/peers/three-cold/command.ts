// Packs a command that draws a glTF file with three.js in headless Chromium. All of this is done before the clock starts.

import { copyFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { load } from '../../../src/load.ts';
import { ROOT } from '../../../src/node/root.ts';
import { Preparer } from '../../../src/prepare/prepare.ts';
import { studioRoom } from '../../../src/prepare/studio.ts';
import type { Setup } from './page.ts';

/** Twinray's lamps, shadow and environment picture; or its lamps and an even light, which is less work. */
export type Dressing = 'studio' | 'lamps';

const beside = (name: string): string => fileURLToPath(new URL(name, import.meta.url));

/** Gives the script, whose one argument is the PNG file to write. */
export async function writeThreeCommand(
  folder: string,
  model: string,
  side: number,
  dressing: Dressing,
): Promise<string> {
  const { lights } = new Preparer().prepare(await load(model), { size: [side, side] }).lighting;
  const { width, height, texels } = studioRoom();
  const setup: Setup = { side, lights, room: dressing === 'studio' ? [width, height] : null };
  writeFileSync(join(folder, 'room.bin'), texels);
  writeFileSync(join(folder, 'index.html'), '<script type="module" src="page.js"></script>');
  copyFileSync(model, join(folder, 'model.glb'));
  symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'), 'junction');

  const common = { bundle: true, minify: true, format: 'esm' } as const;
  const page = { entryPoints: [beside('page.ts')], outfile: join(folder, 'page.js') };
  await build({ ...common, ...page, define: { SETUP: JSON.stringify(setup) } });
  // The launcher finds Chromium from its own address.
  const launcher = JSON.stringify(pathToFileURL(join(ROOT, 'test/browser/chromium.ts')));
  const main = { entryPoints: [beside('main.ts')], outfile: join(folder, 'main.mjs') };
  await build({ ...common, ...main, platform: 'node', packages: 'external', define: { 'import.meta.url': launcher } });
  return main.outfile;
}
