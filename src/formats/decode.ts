import { InputError } from '../errors.ts';
import type { Image } from '../image/image.ts';
import type { Picture } from '../image/picture.ts';
import { checkNotImpostor } from './impostors.ts';
import { type AdmitSize, checkPictureSize, PictureBudget } from './limits.ts';
import { charsAt } from './pictures/bytes.ts';
import { imageOf } from './pictures/convert.ts';

/** Besides an InputError, it may throw a plain one that says what is damaged, or run off the end of its bytes. */
type PictureReader = (bytes: Uint8Array, file: string, admit: AdmitSize) => Picture | Promise<Picture>;

const READERS: readonly [format: string, start: RegExp, load: () => Promise<PictureReader>][] = [
  ['PNG', /^\x89PNG/, async () => (await import('./pictures/png.ts')).readPng],
  ['JPEG', /^\xff\xd8\xff/, async () => (await import('./pictures/jpeg.ts')).readJpeg],
  ['WebP', /^RIFF.{4}WEBP/s, async () => (await import('./pictures/webp.ts')).readWebp],
  ['HDR', /^#\?/, async () => (await import('./pictures/hdr.ts')).readHdr],
  ['EXR', /^v\/1/, async () => (await import('./pictures/exr/read.ts')).readExr],
  ['PPM', /^P[2356][\s#]/, async () => (await import('./pictures/ppm.ts')).readPpm],
  ['PFM', /^P[Ff]\s/, async () => (await import('./pictures/pfm.ts')).readPfm],
];

const FLOAT_FORMATS = ['HDR', 'EXR', 'PFM'];

const NOT_READ = {
  GIF: /^GIF8/,
  BMP: /^BM/,
  TIFF: /^(II\*|MM.\*)/s,
  KTX: /^\xabKTX/,
  DDS: /^DDS /,
  AVIF: /^.{4}ftypavi/s,
};

/** Reads a texture. Its first bytes tell the format, since extensions often lie; `file` is for messages. */
export async function decodePicture(bytes: Uint8Array, file: string, budget = new PictureBudget()): Promise<Picture> {
  checkNotImpostor(bytes, file);
  const start = charsAt(bytes, 0, 16);
  const [format = '', , load] = READERS.find(([, pattern]) => pattern.test(start)) ?? [];
  if (!load) {
    const other = Object.entries(NOT_READ).find(([, pattern]) => pattern.test(start))?.[0];
    const known = READERS.map(([name]) => name).join(', ');
    throw new InputError(`is ${other ? `${other}, ` : ''}not a kind of picture that can be read (${known})`, { file });
  }
  const read = await load();
  let claimed = 0;
  try {
    return await read(bytes, file, (width, height) => {
      checkPictureSize(width, height, file);
      const size = width * height * (FLOAT_FORMATS.includes(format) ? 16 : 4);
      budget.claim(size, file);
      claimed = size;
    });
  } catch (error) {
    budget.release(claimed);
    if (error instanceof InputError || !(error instanceof Error)) throw error;
    const detail = error instanceof RangeError || !error.message ? '' : ` (${error.message})`;
    throw new InputError(`is a damaged or cut-off ${format} file${detail}`, { file });
  }
}

export async function decodeImage(bytes: Uint8Array, file: string): Promise<Image> {
  return imageOf(await decodePicture(bytes, file));
}
