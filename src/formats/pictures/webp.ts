import { InputError } from '../../errors.ts';
import type { Image } from '../../image/image.ts';
import type { Picture } from '../../image/picture.ts';
import type { AdmitSize } from '../limits.ts';
import { charsAt, checkDensity, checkLength, viewOf } from './bytes.ts';
import { type Decoder, type Encoder, startCodec } from './wasm.ts';

const MAX_SIDE = 16383;
/** A lossy block of 16 x 16 takes over one bit for its modes. A lossless picture has no such bound. */
const MOST_LOSSY_PIXELS_PER_BYTE = 2048;

/** Lossless, so it holds the same bytes as a PNG. */
export async function writeWebp({ width, height, rgba }: Image): Promise<Uint8Array<ArrayBuffer>> {
  if (Math.max(width, height) > MAX_SIDE) throw new InputError(`a WebP picture's side is at most ${MAX_SIDE} pixels`);
  const { default: factory } = await import('@jsquash/webp/codec/enc/webp_enc.js');
  const { defaultOptions } = await import('@jsquash/webp/meta.js');
  const codec = await startCodec<Encoder>(factory, '@jsquash/webp/codec/enc/webp_enc.wasm');
  const options = { ...defaultOptions, lossless: 1, exact: 1 };
  const bytes = codec.encode(rgba, width, height, options);
  if (!bytes) throw new InputError(`${width} x ${height} pixels are too many for the WebP encoder; write a PNG`);
  return new Uint8Array(bytes);
}

export async function readWebp(bytes: Uint8Array, file: string, admit: AdmitSize): Promise<Picture> {
  checkLength(bytes, 8 + viewOf(bytes).getUint32(4, true), file);
  const [width, height] = sizeOf(bytes, file);
  admit(width, height);
  if (charsAt(bytes, 12, 4) === 'VP8 ') checkDensity(bytes, width, height, MOST_LOSSY_PIXELS_PER_BYTE);
  const { default: factory } = await import('@jsquash/webp/codec/dec/webp_dec.js');
  const codec = await startCodec<Decoder>(factory, '@jsquash/webp/codec/dec/webp_dec.wasm');
  const image = codec.decode(bytes);
  if (!image) throw new Error('its pixels cannot be decoded');
  return { width: image.width, height: image.height, texels: new Uint8Array(image.data.buffer) };
}

/** Lossy, lossless and extended files each keep it in their own way. */
function sizeOf(bytes: Uint8Array, file: string): [number, number] {
  const view = viewOf(bytes);
  const kind = charsAt(bytes, 12, 4);
  if (kind === 'VP8 ') return [view.getUint16(26, true) & 0x3fff, view.getUint16(28, true) & 0x3fff];
  if (kind === 'VP8L')
    return [(view.getUint32(21, true) & 0x3fff) + 1, ((view.getUint32(21, true) >> 14) & 0x3fff) + 1];
  if (kind !== 'VP8X') throw new Error('it has no header');
  if (bytes[20] & 2) throw new InputError('is an animated WebP; save one frame of it', { file });
  return [(view.getUint32(23, true) >>> 8) + 1, (view.getUint32(26, true) >>> 8) + 1];
}
