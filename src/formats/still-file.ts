// A picture file that is fed strips of rows. Only a PNG is written as they come.

import type { Vec2 } from '../geometry/vec3.ts';
import { blankImage, type Image } from '../image/image.ts';
import { encode, type ImageFormat } from './encode.ts';
import type { WriteBytes } from './movies/movie.ts';

/** Takes the next rows of a picture, from the top. */
export type AddStrip = (strip: Image) => Promise<void>;

/** The file is complete when its last row has been added, and has the bytes that `encode` gives. */
export async function openStillFile(format: ImageFormat, [width, height]: Vec2, write: WriteBytes): Promise<AddStrip> {
  if (format === 'png') {
    const addRows = (await import('./pictures/png-writer.ts')).openPng(width, height, write);
    return ({ rgba }) => addRows(rgba);
  }
  let whole: Image | undefined;
  let top = 0;
  return async (strip) => {
    if (strip.height === height) return write(await encode(strip, format));
    whole ??= blankImage(width, height);
    whole.linear.set(strip.linear, 4 * width * top);
    whole.rgba.set(strip.rgba, 4 * width * top);
    top += strip.height;
    if (top === height) await write(await encode(whole, format));
  };
}
