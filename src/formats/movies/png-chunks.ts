// The parts of an RGBA PNG, for files that are written piece by piece. fast-png writes only whole still pictures.

import { crc32, joinBytes, viewOf } from '../pictures/bytes.ts';

type Bytes = Uint8Array<ArrayBuffer>;

const SIGNATURE = Uint8Array.of(137, 80, 78, 71, 13, 10, 26, 10);
const EIGHT_BIT_RGBA = Uint8Array.of(8, 6, 0, 0, 0);
const LESS_LEFT_PIXEL = 1;

/** Big-endian, 32 bits each. */
export function words(...values: number[]): Bytes {
  const bytes = new Uint8Array(4 * values.length);
  for (const [i, value] of values.entries()) viewOf(bytes).setUint32(4 * i, value);
  return bytes;
}

export function chunk(name: string, ...parts: Uint8Array[]): Bytes {
  const length = parts.reduce((sum, part) => sum + part.length, 0);
  const bytes = joinBytes([words(length), new TextEncoder().encode(name), ...parts, words(0)]);
  viewOf(bytes).setInt32(8 + length, crc32(bytes.subarray(4, 8 + length)));
  return bytes;
}

export const pngHeader = (width: number, height: number): Bytes =>
  joinBytes([SIGNATURE, chunk('IHDR', words(width, height), EIGHT_BIT_RGBA)]);

/** Rows of pixels, ready to be deflated. */
export function filterRows(rgba: Uint8ClampedArray, width: number): Bytes {
  const stride = 4 * width;
  const rows = new Uint8Array(rgba.length + rgba.length / stride);
  for (let from = 0, to = 0; from < rgba.length; ) {
    rows[to++] = LESS_LEFT_PIXEL;
    for (let i = 0; i < stride; i++, from++) rows[to++] = rgba[from] - (i < 4 ? 0 : rgba[from - 4]);
  }
  return rows;
}
