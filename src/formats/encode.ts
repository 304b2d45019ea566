import { InputError } from '../errors.ts';
import type { Image } from '../image/image.ts';
import { extensionOf } from './names.ts';

const jpeg = async (image: Image) => (await import('./pictures/jpeg.ts')).writeJpeg(image);

/** The formats that can be written, by extension. */
export const IMAGE_FORMATS = {
  png: async (image: Image) => (await import('./pictures/png-writer.ts')).writePng(image),
  jpg: jpeg,
  jpeg,
  webp: async (image: Image) => (await import('./pictures/webp.ts')).writeWebp(image),
  ppm: async (image: Image) => (await import('./pictures/ppm.ts')).writePpm(image),
  exr: async (image: Image) => (await import('./pictures/exr/write.ts')).writeExr(image),
  hdr: async (image: Image) => (await import('./pictures/hdr.ts')).writeHdr(image),
  pfm: async (image: Image) => (await import('./pictures/pfm.ts')).writePfm(image),
};

export type ImageFormat = keyof typeof IMAGE_FORMATS;

function checkFormat(format: string, file?: string): ImageFormat {
  if (Object.hasOwn(IMAGE_FORMATS, format)) return format as ImageFormat;
  const known = Object.keys(IMAGE_FORMATS).join(', ');
  throw new InputError(`unknown picture format "${format}"; use one of ${known}`, { file });
}

/** The format that a file's extension asks for. */
export const formatOf = (file: string): ImageFormat => checkFormat(extensionOf(file), file);

/** The bytes of a picture file. */
export async function encode(image: Image, format: ImageFormat): Promise<Uint8Array<ArrayBuffer>> {
  return IMAGE_FORMATS[checkFormat(format)](image);
}
