import { InputError } from '../../errors.ts';
import type { Image } from '../../image/image.ts';

export interface MovieShape {
  readonly width: number;
  readonly height: number;
  readonly fps: number;
  /** Of frames. */
  readonly count: number;
  /** Of a sprite sheet. The default makes the grid nearly square. */
  readonly columns?: number;
}

export type MovieFrame = Pick<Image, 'width' | 'height' | 'rgba'>;

/** Takes the file's next bytes, and may keep them. */
export type WriteBytes = (bytes: Uint8Array<ArrayBuffer>) => Promise<void>;

/** Await each call before the next. */
export interface Movie {
  add(image: MovieFrame): Promise<void>;
  /** Ends the file, after the last frame. */
  close(): Promise<void>;
}

const ENCODERS = {
  gif: async () => (await import('./gif.ts')).openGif,
  apng: async () => (await import('./apng.ts')).openApng,
  sheet: async () => (await import('./sheet.ts')).openSheet,
};

/** A `sheet` is one PNG with the frames in rows. */
export type MovieFormat = keyof typeof ENCODERS;

/** Rejects, with nothing written, if the format cannot hold such a movie. */
export async function openMovie(format: MovieFormat, shape: MovieShape, write: WriteBytes): Promise<Movie> {
  const { width, height, count } = shape;
  const movie = await (await ENCODERS[format]())(shape, write);
  let added = 0;
  return {
    async add(image) {
      if (image.width !== width || image.height !== height) {
        throw new InputError(`a frame is ${image.width} x ${image.height}, but the movie is ${width} x ${height}`);
      }
      if (++added > count) throw new InputError(`the movie already has its ${count} frames`);
      await movie.add(image);
    },
    async close() {
      if (added < count) throw new InputError(`the movie has only ${added} of its ${count} frames`);
      await movie.close();
    },
  };
}
