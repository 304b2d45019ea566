/** A picture in linear light, before exposure, tone mapping and dithering. Rows run from the top. */
export interface Film {
  readonly width: number;
  readonly height: number;
  /** RGBA floats; colour is premultiplied by alpha. */
  readonly linear: Float32Array;
}

/** A film, and the bytes that display it. */
export interface Image extends Film {
  /** 8-bit sRGB with straight alpha. */
  readonly rgba: Uint8ClampedArray;
}

const WHOLE_SIDE = 8192;
/** The most pixels for work that needs them all at once. Such a film takes 1 GiB, and the work makes several. */
export const MAX_WHOLE_PIXELS = WHOLE_SIDE ** 2;

export const tooLargeToHold = (size: readonly number[]): string =>
  `needs the whole picture in memory, and ${size.join(' x ')} is more pixels than ${WHOLE_SIDE} x ${WHOLE_SIDE}`;

export function blankImage(width: number, height: number): Image {
  const channels = 4 * width * height;
  return { width, height, linear: new Float32Array(channels), rgba: new Uint8ClampedArray(channels) };
}

/** Some rows of an image, in arrays that hold no more than those. */
export function cutRows(image: Image, top: number, height: number): Image {
  if (height === image.height) return image;
  const { width, linear, rgba } = image;
  const range = [4 * width * top, 4 * width * (top + height)];
  return { width, height, linear: linear.slice(...range), rgba: rgba.slice(...range) };
}
