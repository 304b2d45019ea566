import { platform } from '#platform';
import { InputError } from './errors.ts';
import { MODEL_READERS } from './formats/models.ts';
import { type NamedFiles, namedFiles } from './formats/named-files.ts';
import { extensionOf, fileName } from './formats/names.ts';
import type { FileSource } from './platform.ts';
import { bareModelScene } from './scene/bare-model.ts';
import type { Model, Scene } from './scene/scene.ts';
import { checkMaterialName, walkObjects } from './scene/validate.ts';

const SCENE_EXTENSIONS = ['json', 'jsonc'];
const MODEL_EXTENSIONS = [...MODEL_READERS.keys()];

const hasExtension = (extensions: string[], location: string): boolean => extensions.includes(extensionOf(location));
const listed = (extensions: string[]): string => extensions.map((extension) => `.${extension}`).join(', ');

/** Opens a scene file or a bare model, with the files that it names. */
export async function load(source: string | URL | File | readonly File[] | NamedFiles): Promise<Scene> {
  if (typeof source === 'string' || source instanceof URL) return loadFrom(platform.files, String(source));
  if (source instanceof File) return load([source]);
  const contents = isFileList(source)
    ? Object.fromEntries(source.map((file) => [file.webkitRelativePath || file.name, file]))
    : source;
  return loadFrom(namedFiles(contents), entryOf(Object.keys(contents)));
}

const isFileList = (source: readonly File[] | NamedFiles): source is readonly File[] => Array.isArray(source);

/** A scene file comes before a model, which it may name. */
function entryOf(names: readonly string[]): string {
  const entry =
    names.find((name) => hasExtension(SCENE_EXTENSIONS, name)) ??
    names.find((name) => hasExtension(MODEL_EXTENSIONS, name)) ??
    names.at(0);
  if (entry === undefined) throw new InputError('no files were given');
  return entry;
}

export async function loadFrom(files: FileSource, location: string): Promise<Scene> {
  if (hasExtension(SCENE_EXTENSIONS, location)) return loadScene(files, location);
  const warnings: string[] = [];
  const model = await loadModel(files, location, warnings);
  const file = fileName(location);
  return { ...bareModelScene(file, model), assets: { models: { [file]: model }, warnings } };
}

async function loadScene(files: FileSource, location: string): Promise<Scene> {
  const { readSceneFile, placeOfKey } = await import('./formats/scene-file.ts');
  const bytes = await files.read(location);
  const scene = readSceneFile(bytes, location);
  const models = new Map<string, Model>();
  const warnings: string[] = [];
  for (const [object, at] of walkObjects(scene.objects)) {
    if (object.shape !== 'model') continue;
    try {
      const model = models.get(object.file) ?? (await loadModel(files, files.resolve(object.file, location), warnings));
      models.set(object.file, model);
      for (const name of Object.keys(object.materials ?? {}))
        checkMaterialName(name, model.materials, `${at}.materials.${name}`);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const [cause, key] = error.place.file ? [error.message, `${at}.file`] : [error.reason, error.place.at];
      throw new InputError(cause, placeOfKey(bytes, location, key));
    }
  }
  return { ...scene, assets: { models: Object.fromEntries(models), warnings } };
}

async function loadModel(files: FileSource, file: string, warnings: string[]): Promise<Model> {
  const bytes = await files.read(file);
  const read = await MODEL_READERS.get(extensionOf(file))?.();
  if (!read) {
    const known = `models end in ${listed(MODEL_EXTENSIONS)} and scenes in ${listed(SCENE_EXTENSIONS)}`;
    throw new InputError(`is not a kind of model that can be opened; ${known}`, { file });
  }
  return read(bytes, {
    file,
    readBeside: async (path) => files.read(files.resolve(path, file)),
    picture: async () => undefined,
    warn: (message) => warnings.push(message),
  });
}
