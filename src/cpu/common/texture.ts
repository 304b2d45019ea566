// Filters pictures, in linear light.

import { clamp, type Vec2 } from '../../geometry/vec3.ts';
import { LINEAR_BYTES, SRGB_BYTES, unpackFloats } from '../../image/mipmaps.ts';
import type { PictureSource, PreparedTexture } from '../../prepare/prepared.ts';

export type Texel = [r: number, g: number, b: number, a: number];
export type Wraps = PictureSource['wraps'];

export const fract = (x: number): number => x - Math.floor(x);

/** Adds a share of one texel to `sum`. */
export function addTexel(sum: Texel, word: number, encoding: PreparedTexture['encoding'], share: number): void {
  if (encoding === 'float') {
    const color = unpackFloats(word);
    for (let channel = 0; channel < 3; channel++) sum[channel] += share * color[channel];
    sum[3] += share;
    return;
  }
  const bytes = encoding === 'srgb' ? SRGB_BYTES : LINEAR_BYTES;
  for (let channel = 0; channel < 3; channel++) sum[channel] += share * bytes[(word >> (8 * channel)) & 255];
  sum[3] += share * LINEAR_BYTES[word >>> 24];
}

export const sizeOf = ({ width, height }: PreparedTexture, level: number): Vec2 => [
  Math.max(width >> level, 1),
  Math.max(height >> level, 1),
];

/** Brings a coordinate into 0 to 1. */
export function withinPicture(coordinate: number, wrap: Wraps[0]): number {
  if (wrap === 'repeat') return fract(coordinate);
  return wrap === 'mirror' ? 1 - Math.abs(2 * fract(coordinate / 2) - 1) : clamp(coordinate, 0, 1);
}

/** Along one axis, the two texels around a point, and how far it lies between them. */
export interface Between {
  readonly low: number;
  readonly high: number;
  readonly blend: number;
}

export function between(size: number, coordinate: number, wrap: Wraps[0]): Between {
  const repeats = wrap === 'repeat';
  const point = withinPicture(coordinate, wrap) * size - 0.5;
  const low = Math.floor(point);
  // Past an edge lies the opposite one if the picture repeats, and otherwise the same one again.
  const before = repeats ? size - 1 : 0;
  return { low: low < 0 ? before : low, high: low >= size - 1 ? size - 1 - before : low + 1, blend: point - low };
}

/** Adds a share of one level's value to `sum`. `sharp` takes the nearest texel instead. */
export function bilinear(
  sum: Texel,
  texture: PreparedTexture,
  level: number,
  uv: Vec2,
  wraps: Wraps,
  sharp: boolean,
  share: number,
): Texel {
  const { levels, encoding } = texture;
  const index = Math.min(level, levels.length - 1);
  const words = levels[index];
  const width = Math.max(texture.width >> index, 1);
  const x = between(width, uv[0], wraps[0]);
  const y = between(words.length / width, uv[1], wraps[1]);
  const right = sharp ? Math.round(x.blend) : x.blend;
  const down = sharp ? Math.round(y.blend) : y.blend;
  addTexel(sum, words[y.low * width + x.low], encoding, share * (1 - right) * (1 - down));
  addTexel(sum, words[y.low * width + x.high], encoding, share * right * (1 - down));
  addTexel(sum, words[y.high * width + x.low], encoding, share * (1 - right) * down);
  addTexel(sum, words[y.high * width + x.high], encoding, share * right * down);
  return sum;
}

/** Blends the two levels around `detail`, which is the base 2 logarithm of the footprint in texels. */
export function trilinear(texture: PreparedTexture, uv: Vec2, wraps: Wraps, sharp: boolean, detail: number): Texel {
  const level = Math.floor(detail);
  const sum = bilinear([0, 0, 0, 0], texture, level, uv, wraps, sharp, 1 - fract(detail));
  return detail === level ? sum : bilinear(sum, texture, level + 1, uv, wraps, sharp, fract(detail));
}
