import type { Model } from '../scene/scene.ts';

/** What a model's reader gets besides the bytes. */
export interface ReadContext {
  /** For messages. */
  readonly file: string;
  /** Reads a file that the model names. Rejects with an InputError. */
  readBeside(path: string): Promise<Uint8Array>;
  /**
   * Loads a picture that the model names, or the `bytes` of one that it holds, under a name of the reader's choice.
   * Gives the `texture` for materials; or, after a warning that names it, nothing.
   */
  picture(path: string, bytes?: Uint8Array): Promise<string | undefined>;
  warn(message: string): void;
}

export type ModelReader = (bytes: Uint8Array, context: ReadContext) => Promise<Model>;

/** By extension. A reader's code is loaded when it is first needed. */
export const MODEL_READERS: ReadonlyMap<string, () => Promise<ModelReader>> = new Map([
  ['obj', async () => (await import('./obj/obj.ts')).readObj],
  ['gltf', async () => (await import('./gltf/gltf.ts')).readGltf],
  ['glb', async () => (await import('./gltf/gltf.ts')).readGltf],
  ['ply', async () => (await import('./ply/ply.ts')).readPly],
  ['stl', async () => (await import('./stl.ts')).readStl],
  ['nff', async () => (await import('./nff/nff.ts')).readNff],
]);
