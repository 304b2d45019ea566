import { platform } from '#platform';
import type { NamedFiles } from './formats/named-files.ts';
import { openBundle } from './load/bundle.ts';
import { Loader } from './load/loader.ts';
import type { FileSource } from './platform.ts';
import type { Scene } from './scene/scene.ts';
import type { SceneFile } from './scene/schema/scene.ts';
import { checkScene } from './scene/validate.ts';

/** Opens a scene file or a bare model, with the files that it names. */
export function load(source: string | URL | File | readonly File[] | NamedFiles): Promise<Scene>;
/** Reads the files that a scene names and does not hold yet. Its paths are relative to the folder `base`. */
export function load(scene: Scene, base?: string | URL): Promise<Scene>;
export async function load(
  source: string | URL | File | readonly File[] | NamedFiles | Scene,
  base: string | URL = '.',
): Promise<Scene> {
  if (typeof source === 'string' || source instanceof URL) return loadFrom(platform.files, String(source));
  if (source instanceof File) return load([source]);
  if (isFileList(source)) {
    return loadNamed(Object.fromEntries(source.map((file) => [file.webkitRelativePath || file.name, file])));
  }
  if (isNamedFiles(source)) return loadNamed(source);

  const { assets, ...keys } = source;
  return new Loader(platform.files, assets).complete({
    keys: checkScene(keys),
    location: `${String(base || '.').replace(/\/$/, '')}/scene`,
    placeOf: (at) => ({ at }),
    models: assets?.models,
  });
}

/**
 * `edit` changes the keys before the files that they name are read.
 * @internal Its types would make users install WebGPU's.
 */
export async function loadFrom(
  files: FileSource,
  location: string,
  edit: (keys: SceneFile) => SceneFile = (keys) => keys,
): Promise<Scene> {
  const loader = new Loader(files);
  const written = await loader.open(location);
  return loader.complete({ ...written, keys: edit(written.keys) });
}

const isFileList = (source: object): source is readonly File[] => Array.isArray(source);

/** No key of a scene has a dot, and none holds bytes. */
const isNamedFiles = (source: object): source is NamedFiles =>
  Object.entries(source).some(
    ([key, value]) => key.includes('.') || value instanceof Uint8Array || value instanceof Blob,
  );

async function loadNamed(contents: NamedFiles): Promise<Scene> {
  const { files, location } = await openBundle(contents);
  return loadFrom(files, location);
}
