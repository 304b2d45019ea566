import { InputError } from '../errors.ts';
import type { Image } from '../image/image.ts';

/** Reads a picture. Its first bytes tell the format; `name` is for messages. */
export async function decodeImage(bytes: Uint8Array, name: string): Promise<Image> {
  const magic = String.fromCharCode(...bytes.subarray(0, 4));
  if (magic === '\x89PNG') return (await import('./png.ts')).readPng(bytes, name);
  if (/^P[Ff]\s/.test(magic)) return (await import('./pfm.ts')).readPfm(bytes, name);
  throw new InputError('is not a PNG or PFM picture', { file: name });
}
