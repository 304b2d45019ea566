import { InputError, type Place } from '../errors.ts';
import { MODEL_READERS } from '../formats/models.ts';
import { extensionOf, fileName } from '../formats/names.ts';
import type { FileSource } from '../platform.ts';
import { loadSolids } from '../prepare/csg.ts';
import { texturesInTracks } from '../scene/animation/animate.ts';
import { bareModelScene } from '../scene/bare-model.ts';
import type { Assets, Model, ModelPart, Scene } from '../scene/scene.ts';
import type { SceneFile } from '../scene/schema/scene.ts';
import { rememberSource } from '../scene/source.ts';
import { checkMaterialName, walkObjects } from '../scene/validate.ts';
import { findFile, readGenuine } from './find.ts';
import { isSceneFile, KNOWN_KINDS } from './kinds.ts';
import { PictureShelf, pictureKey } from './pictures.ts';
import { renameTextures, texturesIn } from './textures.ts';

const MAX_INCLUDE_DEPTH = 16;

/** A scene's keys, and where they were written. */
export interface Written {
  readonly keys: SceneFile;
  /** Its paths are relative to this file. */
  readonly location: string;
  placeOf(key?: string): Place;
  /** Those that are read already, by `file`. */
  readonly models?: Assets['models'];
}

/** Gathers the files of one scene, and reads each once. */
export class Loader {
  private readonly warnings: Set<string>;
  private readonly shelf: PictureShelf;
  private readonly models = new Map<string, Model>();

  constructor(
    private readonly files: FileSource,
    known?: Assets,
  ) {
    this.warnings = new Set(known?.warnings);
    this.shelf = new PictureShelf(files, (message) => this.warnings.add(message), known?.pictures);
  }

  /** A scene file's keys, or those that show a bare model. */
  async open(location: string): Promise<Written> {
    const bytes = await readGenuine(this.files, location);
    if (isSceneFile(location)) return parseScene(bytes, location);
    const model = await this.parseModel(bytes, location);
    const file = fileName(location);
    return { keys: bareModelScene(file, model), location, placeOf: (at) => ({ at }), models: { [file]: model } };
  }

  /** Reads all that the keys name. */
  async complete(written: Written): Promise<Scene> {
    const { keys, location } = written;
    const models = await this.modelsOf(written, [location]);
    for (const path of [...texturesIn(keys), ...texturesInTracks(keys)]) await this.shelf.add(path, path, location);
    const pictures = Object.fromEntries(this.shelf.pictures);
    return { ...keys, assets: { models, pictures, warnings: [...this.warnings] } };
  }

  /** `chain` holds the scene files that led here. */
  private async modelsOf(written: Written, chain: readonly string[]): Promise<Assets['models']> {
    await loadSolids(written.keys);
    const models = new Map(Object.entries(written.models ?? {}));
    for (const [object, at] of walkObjects(written.keys.objects)) {
      if (object.shape !== 'model') continue;
      try {
        const model = models.get(object.file) ?? (await this.model(object.file, written.location, chain));
        models.set(object.file, model);
        for (const name of Object.keys(object.materials ?? {})) {
          checkMaterialName(name, model.materials, `${at}.materials.${name}`);
        }
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        const [cause, key] = error.place.file ? [error.message, `${at}.file`] : [error.reason, error.place.at];
        throw new InputError(cause, written.placeOf(key));
      }
    }
    return Object.fromEntries(models);
  }

  private async model(path: string, from: string, chain: readonly string[]): Promise<Model> {
    const { location, bytes } = await this.find(path, from);
    const model =
      this.models.get(location) ??
      (await (isSceneFile(location) ? this.include(bytes, location, chain) : this.parseModel(bytes, location)));
    this.models.set(location, model);
    return model;
  }

  private find(path: string, from: string): Promise<{ location: string; bytes: Uint8Array }> {
    return findFile(this.files, path, from, async (location) => {
      // A missing "parts/scene.json" must not fall back to the "scene.json" that names it.
      if (location === from && this.files.resolve(path, from) !== from) throw new InputError('no such file');
      return { location, bytes: await readGenuine(this.files, location) };
    });
  }

  private async include(bytes: Uint8Array, file: string, chain: readonly string[]): Promise<Model> {
    if (chain.includes(file)) throw new InputError('includes itself', { file });
    if (chain.length > MAX_INCLUDE_DEPTH) {
      throw new InputError(`scenes include each other more than ${MAX_INCLUDE_DEPTH} deep`, { file });
    }
    const written = await parseScene(bytes, file);
    const models = await this.modelsOf(written, [...chain, file]);
    const content = { objects: written.keys.objects, materials: written.keys.materials };
    for (const path of texturesIn(content)) await this.shelf.add(pictureKey(file, path), path, file);
    const renamed = renameTextures(content, (path) => pictureKey(file, path));
    const { sceneAsModel } = await import('./include.ts');
    try {
      return sceneAsModel({ ...renamed, assets: { models, warnings: [] } });
    } catch (error) {
      throw error instanceof InputError ? new InputError(error.reason, written.placeOf(error.place.at)) : error;
    }
  }

  private async parseModel(bytes: Uint8Array, file: string): Promise<Model> {
    const read = await MODEL_READERS.get(extensionOf(file))?.();
    if (!read) throw new InputError(`is not a kind of model that can be opened; ${KNOWN_KINDS}`, { file });
    const model = await read(bytes, {
      file,
      readBeside: async (path) => (await this.find(path, file)).bytes,
      picture: async (path, held) => {
        const key = pictureKey(file, path);
        return (await this.shelf.add(key, path, file, held)) ? key : undefined;
      },
      warn: (message) => this.warnings.add(message),
    });
    if (!model.parts.some(isDrawn)) throw new InputError('has no geometry: no triangles, lines or points', { file });
    return model;
  }
}

const isDrawn = ({ mesh }: ModelPart): boolean => [mesh.indices, mesh.lines, mesh.points].some((list) => list?.length);

async function parseScene(bytes: Uint8Array, location: string): Promise<Written> {
  const { readSceneFile, placeOfKey } = await import('../formats/scene-file.ts');
  const keys = readSceneFile(bytes, location);
  const placeOf = (key?: string): Place => placeOfKey(bytes, location, key);
  rememberSource(keys, placeOf);
  return { keys, location, placeOf };
}
