import { existsSync } from 'node:fs';
import { platform } from '#platform';
import { InputError } from '../errors.ts';
import { loadFrom } from '../load.ts';
import type { FileSource } from '../platform.ts';
import type { Scene } from '../scene/scene.ts';
import { checkScene, MAX_NESTING } from '../scene/validate.ts';
import { readingsOf, type SceneFlags } from './flags.ts';

/** In a path of `--set`. Each level of groups takes two. */
const MOST_KEYS = 4 * MAX_NESTING;

type OnRead = (file: string, bytes: Uint8Array) => void;

/** Loads a file with the changes of `--set`, and prints its warnings. */
export async function openScene(
  file: string,
  { set = [] }: SceneFlags = {},
  files = filesFor(file, set),
): Promise<Scene> {
  const scene = await loadChanged(files, file, set);
  for (const warning of scene.assets?.warnings ?? []) console.error(`warning: ${warning}`);
  return scene;
}

export function loadChanged(files: FileSource, file: string, set: readonly string[]): Promise<Scene> {
  return loadFrom(files, file, (written) => {
    const changed = set.reduce(assign, written);
    try {
      return changed === written ? written : checkScene(changed);
    } catch (error) {
      throw error instanceof InputError ? new InputError(`--set ${error.message}`) : error;
    }
  });
}

/** A path given with `--set` is also looked for in the working folder, where the shell completed it. */
export function filesFor(file: string, set: readonly string[] = [], onRead?: OnRead): FileSource {
  return {
    async read(location) {
      const bytes = await platform.files.read(location);
      onRead?.(location, bytes);
      return bytes;
    },
    resolve(path, from) {
      const beside = platform.files.resolve(path, from);
      const isTyped = from === file && set.some((text) => text.endsWith(`=${path}`) || text.includes(`"${path}"`));
      return isTyped && !existsSync(beside) && existsSync(path) ? path : beside;
    },
  };
}

/** A fault that shows only when the scene is drawn still names the file, unless it is a flag's. */
export async function blaming<Result>(file: string, work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof InputError && !error.place.file && !error.place.at?.startsWith('--')
      ? new InputError(error.reason, { ...error.place, file })
      : error;
  }
}

function assign(scene: Scene, assignment: string): Scene {
  const [, path, text] = /^([^=]+)=(.*)$/s.exec(assignment) ?? [];
  if (path === undefined) throw new InputError(`--set ${assignment}: must be KEY=VALUE, as in camera.fov=30`);

  function replace(parent: unknown, [key, ...rest]: string[]): unknown {
    if (key === undefined) return readingsOf(text)[0] ?? undefined;
    if (Array.isArray(parent)) {
      const index = /^\d+$/.test(key) ? Number(key) : parent.findIndex((item) => item?.name === key);
      if (index < 0 || index > parent.length) throw new InputError(`--set ${path}: the list has no item "${key}"`);
      return parent.toSpliced(index, 1, replace(parent[index], rest));
    }
    if (parent === undefined && key === '0') return [replace(undefined, rest)];
    const fields = (typeof parent === 'object' ? { ...parent } : {}) as Record<string, unknown>;
    return { ...fields, [key]: replace(Object.hasOwn(fields, key) ? fields[key] : undefined, rest) };
  }
  const keys = path.split(/[.[\]]+/).filter(Boolean);
  if (keys.length > MOST_KEYS) throw new InputError(`--set ${keys[0]}: the path has more than ${MOST_KEYS} keys`);
  return replace(scene, keys) as Scene;
}
