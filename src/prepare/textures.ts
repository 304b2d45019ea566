import { InputError } from '../errors.ts';
import { mipmapsOf, type TexelEncoding } from '../image/mipmaps.ts';
import type { Picture } from '../image/picture.ts';
import { summedAreasOf } from '../image/summed-area.ts';
import type { Assets } from '../scene/scene.ts';
import { memoWeak } from './memo.ts';
import type { PreparedTexture } from './prepared.ts';

/** Null if the file could not be read, which `load` has warned of. */
export function pictureNamed(pictures: Assets['pictures'], name: string, at: string): Picture | null {
  if (pictures && Object.hasOwn(pictures, name)) return pictures[name];
  throw new InputError(`"${name}" is not loaded; open the scene with load`, { at: `${at}.texture` });
}

const texturesOf = memoWeak((_: Picture): Partial<Record<TexelEncoding, PreparedTexture>> => ({}));

export function prepareTexture(picture: Picture, colorSpace: 'srgb' | 'linear'): PreparedTexture {
  const encoding = picture.texels instanceof Float32Array ? 'float' : colorSpace;
  const known = texturesOf(picture);
  known[encoding] ??= { width: picture.width, height: picture.height, encoding, levels: mipmapsOf(picture, encoding) };
  return known[encoding];
}

const sumsOf = memoWeak((_: Picture): Partial<Record<TexelEncoding, PreparedTexture>> => ({}));

export function prepareSums(picture: Picture, encoding: 'srgb' | 'linear'): PreparedTexture {
  const known = sumsOf(picture);
  known[encoding] ??= { width: picture.width, height: picture.height, encoding, ...summedAreasOf(picture, encoding) };
  return known[encoding];
}

export const hasAlpha = memoWeak(({ texels }: Picture): boolean => {
  for (let i = 3; texels instanceof Uint8Array && i < texels.length; i += 4) if (texels[i] < 255) return true;
  return false;
});
