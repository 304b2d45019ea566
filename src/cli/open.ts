import { InputError } from '../errors.ts';
import { load } from '../load.ts';
import type { Scene } from '../scene/scene.ts';
import { checkScene } from '../scene/validate.ts';
import { readingsOf, type SceneFlags } from './flags.ts';

/** Loads a file, makes the changes of `--set`, and prints its warnings. */
export async function openScene(file: string, { set = [] }: SceneFlags = {}): Promise<Scene> {
  const { assets, ...written } = await load(file);
  const changed = set.reduce(assign, written);
  try {
    if (changed !== written) checkScene(changed);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`--set ${error.message}`) : error;
  }
  for (const warning of assets?.warnings ?? []) console.error(`warning: ${warning}`);
  return { ...changed, assets };
}

/** A fault that shows only when the scene is drawn still names the file. */
export async function blaming<Result>(file: string, work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof InputError && !error.place.file
      ? new InputError(error.reason, { ...error.place, file })
      : error;
  }
}

function assign(scene: Scene, assignment: string): Scene {
  const [, path, text] = /^([^=]+)=(.*)$/s.exec(assignment) ?? [];
  if (path === undefined) throw new InputError(`--set ${assignment}: must be KEY=VALUE, as in camera.fov=30`);

  function replace(parent: unknown, [key, ...rest]: string[]): unknown {
    if (key === undefined) return readingsOf(text)[0];
    if (Array.isArray(parent)) {
      const index = /^\d+$/.test(key) ? Number(key) : parent.findIndex((item) => item?.name === key);
      if (index < 0 || index > parent.length) throw new InputError(`--set ${path}: the list has no item "${key}"`);
      return parent.toSpliced(index, 1, replace(parent[index], rest));
    }
    if (parent === undefined && key === '0') return [replace(undefined, rest)];
    const fields = (typeof parent === 'object' ? { ...parent } : {}) as Record<string, unknown>;
    return { ...fields, [key]: replace(Object.hasOwn(fields, key) ? fields[key] : undefined, rest) };
  }
  return replace(scene, path.split(/[.[\]]+/).filter(Boolean)) as Scene;
}
