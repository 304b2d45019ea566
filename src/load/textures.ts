// Any object with a `texture` key names a picture, so a new key of the scene that takes one needs no change here.

import { isTexture } from '../scene/schema/textures.ts';

/** Lists of numbers may be millions long, and hold no pictures. */
const isLeaf = (value: unknown): boolean =>
  typeof value !== 'object' || value === null || typeof (value as unknown[])[0] === 'number';

/** A table of materials may hold one that is called "texture". */
function pathIn(value: unknown): string | undefined {
  const path: unknown = isTexture(value) ? Reflect.get(value, 'texture') : undefined;
  return typeof path === 'string' ? path : undefined;
}

export function texturesIn(value: unknown, found = new Set<string>()): Set<string> {
  if (isLeaf(value)) return found;
  const path = pathIn(value);
  if (path !== undefined) found.add(path);
  for (const child of Object.values(value as object)) texturesIn(child, found);
  return found;
}

export function renameTextures<Value>(value: Value, rename: (path: string) => string): Value {
  if (isLeaf(value)) return value;
  if (Array.isArray(value)) return value.map((child) => renameTextures(child, rename)) as Value;
  const path = pathIn(value);
  const entries = Object.entries(value as object).map(([key, child]) => [key, renameTextures(child, rename)]);
  return { ...Object.fromEntries(entries), ...(path !== undefined && { texture: rename(path) }) };
}
