// Makes the 8-bit pictures that model files take, from channels of a material's own.

import { clamp } from '../../geometry/vec3.ts';
import { linearToSrgb, srgbToLinear } from '../../image/srgb.ts';
import type { PictureMap } from './looks.ts';

/** One channel of a map. Where there is none, the result is white. */
export type Channel = readonly [map: PictureMap, index: number] | undefined;

export const rgbOf = (map?: PictureMap): Channel[] => [0, 1, 2].map((index) => map && [map, index]);
export const numberOf = (map?: PictureMap): Channel => map && [map, map.index];

/** Equal for channels that give the same picture. */
export const keyOf = (channels: readonly Channel[], srgb: boolean): string =>
  JSON.stringify([srgb, channels.map((channel) => channel && [channel[0].texture, channel[0].isSrgb, channel[1]])]);

/** A PNG of three or four channels, as large as the largest of its sources. */
export async function packPng(channels: readonly Channel[], srgb: boolean): Promise<Uint8Array<ArrayBuffer>> {
  const { encode } = await import('fast-png');
  const width = Math.max(...channels.map((channel) => channel?.[0].picture.width ?? 1));
  const height = Math.max(...channels.map((channel) => channel?.[0].picture.height ?? 1));
  const data = new Uint8Array(channels.length * width * height).fill(255);
  for (const [slot, channel] of channels.entries()) {
    if (!channel) continue;
    const [{ picture, isSrgb }, index] = channel;
    const toByte = (x: number): number => Math.round(255 * (srgb && slot < 3 ? linearToSrgb(x) : x));
    const bytes = new Uint8Array(256).map((_, i) => toByte(isSrgb && index < 3 ? srgbToLinear(i / 255) : i / 255));
    const isFloat = picture.texels instanceof Float32Array;
    for (let y = 0, at = slot; y < height; y++) {
      const row = Math.floor(((y + 0.5) * picture.height) / height) * picture.width;
      for (let x = 0; x < width; x++, at += channels.length) {
        const value = picture.texels[4 * (row + Math.floor(((x + 0.5) * picture.width) / width)) + index];
        data[at] = isFloat ? toByte(clamp(value, 0, 1)) : bytes[value];
      }
    }
  }
  return new Uint8Array(encode({ width, height, data, channels: channels.length, depth: 8 }));
}
