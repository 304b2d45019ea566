import { parse } from 'jsonc-parser';
import { InputError } from '../../errors.ts';
import { placeOfKey, readSceneFile } from '../../formats/scene-file.ts';
import type { Assets, Scene } from '../../scene/scene.ts';
import type { SceneFile } from '../../scene/schema/scene.ts';
import { valueAt } from '../paths.ts';
import { entriesOf, isRecord, isSame, sharing } from './json.ts';

const FILE = 'scene';
const bytesOf = (text: string): Uint8Array => new TextEncoder().encode(text);

export const readTyped = (text: string): SceneFile => readSceneFile(bytesOf(text), FILE);

/**
 * The scene with what was typed since the text was `earlier`. The keys that typing left alone stay as the scene has
 * them, since the camera, say, may have moved while the text had a fault.
 */
export function withTyped(scene: Scene, typed: SceneFile, earlier: string): Scene {
  const before: unknown = parse(earlier);
  const edited = { ...scene };
  for (const key of Object.keys({ ...Object(before), ...typed })) {
    const value = valueAt(typed, [key]);
    if (!isSame(value, valueAt(before, [key]))) Reflect.set(edited, key, value);
  }
  const { assets, ...keys } = scene;
  const shared = sharing(Object.fromEntries(entriesOf({ ...edited, assets: undefined })), keys);
  return shared === keys ? scene : { ...shared, ...(assets && { assets }) };
}

/** Whether any model or picture that the keys name has yet to be read. */
export function namesNewFiles(keys: unknown, assets: Assets | undefined): boolean {
  if (Array.isArray(keys)) return keys.some((item) => namesNewFiles(item, assets));
  if (!isRecord(keys)) return false;
  if (typeof keys.file === 'string' && valueAt(assets?.models, [keys.file]) === undefined) return true;
  if (typeof keys.texture === 'string' && valueAt(assets?.pictures, [keys.texture]) === undefined) return true;
  return Object.values(keys).some((value) => namesNewFiles(value, assets));
}

export interface TextFault {
  readonly message: string;
  readonly line: number;
  readonly column: number;
}

/** Faults that show only when the scene is built name a key, but no line. */
export function faultIn(text: string, error: unknown): TextFault {
  if (!(error instanceof InputError)) return { message: String(error), line: 1, column: 1 };
  const { place, reason, message } = error;
  const isHere = place.file === FILE;
  const { line = 1, column = 1 } = isHere ? place : placeOfKey(bytesOf(text), FILE, place.at);
  return { message: isHere || !place.line ? [place.at, reason].filter(Boolean).join(': ') : message, line, column };
}
