import { type DecodedPng, decode, encode } from 'fast-png';
import { InputError } from '../errors.ts';
import type { Image } from '../image/image.ts';
import { srgbToLinear } from '../image/srgb.ts';
import { checkPictureSize } from './limits.ts';

export function writePng({ width, height, rgba }: Image): Uint8Array<ArrayBuffer> {
  return new Uint8Array(encode({ width, height, data: rgba, channels: 4, depth: 8 }));
}

export function readPng(bytes: Uint8Array, file: string): Image {
  const png = decodeChecked(bytes, file);
  const { width, height } = png;
  const top = png.palette && png.channels === 1 ? 255 : 2 ** png.depth - 1;
  const levels = Float32Array.from({ length: top + 1 }, (_, level) => srgbToLinear(level / top));
  const rgba = new Uint8ClampedArray(4 * width * height);
  const linear = new Float32Array(rgba.length);
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++, at += 4) {
      const pixel = pixelAt(png, x, y, top);
      const alpha = (pixel[3] ?? top) / top;
      for (let channel = 0; channel < 3; channel++) {
        rgba[at + channel] = (255 * pixel[channel]) / top;
        linear[at + channel] = levels[pixel[channel]] * alpha;
      }
      rgba[at + 3] = 255 * alpha;
      linear[at + 3] = alpha;
    }
  }
  return { width, height, rgba, linear };
}

function decodeChecked(bytes: Uint8Array, file: string): DecodedPng {
  try {
    const header = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    checkPictureSize(header.getUint32(16), header.getUint32(20), file);
    return decode(bytes, { checkCrc: true });
  } catch (error) {
    if (error instanceof InputError || !(error instanceof Error)) throw error;
    throw new InputError(`is a damaged or cut-off PNG (${error.message})`, { file });
  }
}

/** Red, green, blue and perhaps alpha, each from 0 to `top`. */
function pixelAt(png: DecodedPng, x: number, y: number, top: number): readonly number[] {
  const { channels, palette, transparency } = png;
  const sample = (channel: number): number => sampleAt(png, x * channels + channel, y);
  if (palette && channels === 1) return palette[sample(0)] ?? [0, 0, 0];
  const color = channels < 3 ? [sample(0), sample(0), sample(0)] : [sample(0), sample(1), sample(2)];
  if (channels % 2 === 0) return [...color, sample(channels - 1)];
  return [...color, transparency?.every((key, channel) => key === color[channel]) ? 0 : top];
}

/** Samples of under eight bits are packed, and each row starts on a new byte. */
function sampleAt({ data, depth, width, channels }: DecodedPng, index: number, y: number): number {
  if (depth >= 8) return data[y * width * channels + index];
  const bit = index * depth;
  return (data[y * Math.ceil((width * depth) / 8) + (bit >> 3)] >> (8 - depth - (bit & 7))) & (2 ** depth - 1);
}
