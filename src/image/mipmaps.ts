// Pictures as arrays of words, each followed by copies of half the size.

import type { Picture } from './picture.ts';
import { linearToSrgb, srgbToLinear } from './srgb.ts';

/** Four bytes, with colour in sRGB or linear; or three 9-bit fractions that share an exponent. */
export const TEXEL_ENCODINGS = ['srgb', 'linear', 'float'] as const;
export type TexelEncoding = (typeof TEXEL_ENCODINGS)[number];

/** RGBA floats, in linear light. */
export interface FloatPicture extends Picture {
  readonly texels: Float32Array;
}

export const LINEAR_BYTES = Float32Array.from({ length: 256 }, (_, byte) => byte / 255);
export const SRGB_BYTES = LINEAR_BYTES.map(srgbToLinear);

const SRGB_STEPS = 16383;
let srgbTable: Uint8Array | undefined;

const LARGEST_FLOAT = 65408;
const FRACTION_UNITS = Float64Array.from({ length: 32 }, (_, exponent) => 2 ** (exponent - 24));
const bits = new DataView(new ArrayBuffer(4));

function packFloats(r: number, g: number, b: number): number {
  // The margin keeps the largest fraction from rounding up to 512.
  bits.setFloat32(0, Math.max(r, g, b) * (1 + 1 / 1000));
  const exponent = Math.min(Math.max((bits.getUint32(0) >>> 23) - 111, 0), 31);
  const unit = FRACTION_UNITS[exponent];
  return (Math.round(r / unit) | (Math.round(g / unit) << 9) | (Math.round(b / unit) << 18) | (exponent << 27)) >>> 0;
}

export function unpackFloats(word: number): [number, number, number] {
  const unit = FRACTION_UNITS[word >>> 27];
  return [(word & 511) * unit, ((word >> 9) & 511) * unit, ((word >> 18) & 511) * unit];
}

const inFloatRange = (value: number): number => (value > 0 ? Math.min(value, LARGEST_FLOAT) : 0);

export function packTexels({ texels }: FloatPicture, encoding: TexelEncoding): Uint32Array {
  const words = new Uint32Array(texels.length / 4);
  if (encoding === 'float') {
    for (let i = 0; i < words.length; i++) {
      words[i] = packFloats(
        inFloatRange(texels[4 * i]),
        inFloatRange(texels[4 * i + 1]),
        inFloatRange(texels[4 * i + 2]),
      );
    }
    return words;
  }
  srgbTable ??= new Uint8Array(SRGB_STEPS + 1).map((_, step) => Math.round(255 * linearToSrgb(step / SRGB_STEPS)));
  const bytes = new Uint8Array(words.buffer);
  for (let i = 0; i < bytes.length; i++) {
    bytes[i] =
      encoding === 'srgb' && (i & 3) < 3 ? srgbTable[(texels[i] * SRGB_STEPS + 0.5) | 0] : texels[i] * 255 + 0.5;
  }
  return words;
}

export function toFloats(picture: Picture, encoding: TexelEncoding): FloatPicture {
  return shrink(picture, encoding, picture.width, picture.height);
}

/** The words of the picture, and then of each copy down to one texel. */
export function mipmapsOf(picture: Picture, encoding: TexelEncoding): Uint32Array[] {
  const { texels } = picture;
  const full =
    texels instanceof Float32Array
      ? packTexels({ ...picture, texels }, 'float')
      : new Uint32Array(new Uint8Array(texels).buffer);
  const levels = [full];
  for (let level = picture; level.width * level.height > 1; ) {
    const smaller = shrink(level, encoding, Math.max(level.width >> 1, 1), Math.max(level.height >> 1, 1));
    levels.push(packTexels(smaller, encoding));
    level = smaller;
  }
  return levels;
}

/** Each new texel is the mean, in linear light, of the area that it covers, so odd sizes lose nothing. */
export function shrink(picture: Picture, encoding: TexelEncoding, width: number, height: number): FloatPicture {
  const [scaleX, scaleY] = [picture.width / width, picture.height / height];
  const texels = new Float32Array(4 * width * height);
  const row = new Float32Array(4 * picture.width);
  for (let y = 0; y < height; y++) {
    row.fill(0);
    const [top, bottom] = [y * scaleY, Math.min((y + 1) * scaleY, picture.height)];
    for (let from = Math.floor(top); from < bottom; from++) {
      addRow(row, picture, from, encoding, (Math.min(from + 1, bottom) - Math.max(from, top)) / (scaleX * scaleY));
    }
    narrowRow(texels.subarray(4 * y * width, 4 * (y + 1) * width), row);
  }
  return { width, height, texels };
}

function narrowRow(sum: Float32Array, row: Float32Array): void {
  const scale = row.length / sum.length;
  for (let at = 0; at < sum.length; at += 4) {
    const left = (at / 4) * scale;
    const right = Math.min(left + scale, row.length / 4);
    for (let from = left | 0; from < right; from++) {
      const share = Math.min(from + 1, right) - Math.max(from, left);
      for (let channel = 0; channel < 4; channel++) sum[at + channel] += share * row[4 * from + channel];
    }
  }
}

function addRow(sum: Float32Array, { texels }: Picture, y: number, encoding: TexelEncoding, share: number): void {
  const first = y * sum.length;
  if (texels instanceof Float32Array) {
    for (let i = 0; i < sum.length; i++) sum[i] += share * inFloatRange(texels[first + i]);
    return;
  }
  const color = encoding === 'srgb' ? SRGB_BYTES : LINEAR_BYTES;
  for (let i = 0; i < sum.length; i++) sum[i] += share * ((i & 3) < 3 ? color : LINEAR_BYTES)[texels[first + i]];
}
