import { InputError } from '../../errors.ts';
import type { Image } from '../../image/image.ts';
import type { Picture } from '../../image/picture.ts';
import type { AdmitSize } from '../limits.ts';
import { checkDensity, viewOf } from './bytes.ts';
import { overBlack } from './convert.ts';
import { type Decoder, type Encoder, startCodec } from './wasm.ts';

const QUALITY = 92;
/** A block of 8 x 8 takes at least one bit, and subsampling can at most halve the blocks. */
const MOST_PIXELS_PER_BYTE = 1024;

export async function writeJpeg(image: Image): Promise<Uint8Array<ArrayBuffer>> {
  const { default: factory } = await import('@jsquash/jpeg/codec/enc/mozjpeg_enc.js');
  const { defaultOptions } = await import('@jsquash/jpeg/meta.js');
  const codec = await startCodec<Encoder>(factory, '@jsquash/jpeg/codec/enc/mozjpeg_enc.wasm');
  // Colour at half size would smear thin lines and hard edges.
  const options = { ...defaultOptions, quality: QUALITY, auto_subsample: false, chroma_subsample: 1 };
  const bytes = codec.encode(overBlack(image), image.width, image.height, options);
  if (!bytes)
    throw new InputError(`${image.width} x ${image.height} pixels are too many for the JPEG encoder; write a PNG`);
  return new Uint8Array(bytes);
}

/** The Exif orientation is ignored, as glTF asks: UVs refer to the rows as stored. */
export async function readJpeg(bytes: Uint8Array, file: string, admit: AdmitSize): Promise<Picture> {
  checkFrame(bytes, file, admit);
  const complaints: string[] = [];
  const { default: factory } = await import('@jsquash/jpeg/codec/dec/mozjpeg_dec.js');
  const codec = await startCodec<Decoder>(factory, '@jsquash/jpeg/codec/dec/mozjpeg_dec.wasm', (line) =>
    complaints.push(line),
  );
  let image: ImageData | null;
  try {
    image = codec.decode(bytes, false);
  } catch {
    image = null;
  }
  // The codec would fill the missing rows with grey.
  if (!image || complaints.some((line) => /premature end/i.test(line))) throw new Error(complaints.at(-1));
  return { width: image.width, height: image.height, texels: new Uint8Array(image.data.buffer) };
}

const isFrameMarker = (marker: number): boolean => marker >> 4 === 0xc && ![0xc4, 0xc8, 0xcc].includes(marker);

function checkFrame(bytes: Uint8Array, file: string, admit: AdmitSize): void {
  const view = viewOf(bytes);
  let at = 2;
  while (view.getUint8(at) !== 0xff || !isFrameMarker(bytes[at + 1])) {
    const isPadding = bytes[at] !== 0xff || bytes[at + 1] === 0xff;
    at += isPadding ? 1 : 2 + view.getUint16(at + 2);
  }
  const [width, height] = [view.getUint16(at + 7), view.getUint16(at + 5)];
  admit(width, height);
  checkDensity(bytes, width, height, MOST_PIXELS_PER_BYTE);
  if (bytes[at + 9] === 4) throw new InputError('is a CMYK JPEG; save it as RGB', { file });
}
