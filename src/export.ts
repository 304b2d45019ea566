import { InputError } from './errors.ts';
import type { Exported } from './formats/export/job.ts';
import { type ModelFormat, writeModel } from './formats/export/write.ts';
import { loadSolids } from './prepare/csg.ts';
import { flatten } from './prepare/flatten.ts';
import type { BakeOptions } from './radiosity/bake.ts';
import { sceneAt } from './scene/motion.ts';
import type { Scene } from './scene/scene.ts';
import { settingsSchema } from './scene/schema/settings.ts';
import { parseWith } from './scene/validate.ts';

export type { Exported };

/** Settings given here win over the scene's `render`. All but `time` and `method` matter only to radiosity. */
export interface ExportOptions extends BakeOptions {
  /** Of the model file, without its extension. The default is `scene`. */
  readonly name?: string;
}

/**
 * A scene's triangles, lines, points and materials as a model file, with the files that it names.
 * If the method is radiosity, a GLB holds the solved light.
 */
export async function exportScene(scene: Scene, format: ModelFormat, options: ExportOptions = {}): Promise<Exported> {
  const { name, ...baking } = options;
  const time = parseWith(settingsSchema.shape.time, options.time ?? scene.render?.time, 'time');
  const method = parseWith(settingsSchema.shape.method, options.method ?? scene.render?.method, 'method');
  if (options.method === 'radiosity' && format !== 'glb') {
    throw new InputError(`radiosity can be baked only into glb, not "${format}"`, { at: 'method' });
  }
  options.signal?.throwIfAborted();
  await loadSolids(scene);
  const { placed, warnings } =
    method === 'radiosity' && format === 'glb'
      ? await (await import('./radiosity/bake.ts')).bake(scene, baking)
      : { placed: flatten(sceneAt(scene, time)), warnings: [] };
  const written = await writeModel(placed, format, { name, pictures: scene.assets?.pictures });
  return { ...written, warnings: [...new Set([...warnings, ...written.warnings])] };
}
