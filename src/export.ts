import type { Exported } from './formats/export/job.ts';
import { type ModelFormat, writeModel } from './formats/export/write.ts';
import { loadSolids } from './prepare/csg.ts';
import { flatten } from './prepare/flatten.ts';
import { sceneAt } from './scene/motion.ts';
import type { Scene } from './scene/scene.ts';
import { timeSettings } from './scene/schema/time-settings.ts';
import { parseWith } from './scene/validate.ts';

export type { Exported };

export interface ExportOptions {
  /** Of the model file, without its extension. The default is `scene`. */
  readonly name?: string;
  /** In seconds. The default is the scene's. */
  readonly time?: number;
}

/** A scene's triangles, lines, points and materials as a model file, with the files that it names. */
export async function exportScene(scene: Scene, format: ModelFormat, options: ExportOptions = {}): Promise<Exported> {
  const time = parseWith(timeSettings.time, options.time ?? scene.render?.time, 'time');
  await loadSolids(scene);
  return writeModel(flatten(sceneAt(scene, time)), format, { name: options.name, pictures: scene.assets?.pictures });
}
