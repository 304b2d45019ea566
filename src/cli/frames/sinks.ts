// Where the frames of a sequence go: to numbered pictures, or into one movie.

import { closeSync, openSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { deflate } from 'node:zlib';
import { decodeImage } from '../../formats/decode.ts';
import { encode, formatOf } from '../../formats/encode.ts';
import { type MovieFormat, type MovieShape, openMovie } from '../../formats/movies/movie.ts';
import { chunk, filterRows, pngHeader } from '../../formats/movies/png-chunks.ts';
import type { Image } from '../../image/image.ts';
import type { Destination } from '../destination.ts';
import { checkWritable, writing } from '../output.ts';
import { isVideo, type MovieFile, openVideo, type VideoFormat } from './ffmpeg.ts';
import { Journal } from './journal.ts';
import { type Plane, planeOf } from './pixels.ts';

export interface Sink {
  readonly journal: Journal;
  readonly plane: Plane;
  /** Gives warnings. */
  open(): Promise<readonly string[]>;
  /** Takes the frames in order. One without an image is in the journal already. */
  add(frame: number, image?: Image): Promise<void>;
  close(): Promise<void>;
  /** Tidies up after a failure, and keeps what `--resume` can use. */
  abandon(): Promise<void>;
}

export function numberedSink({ path, fileOf }: Destination, frames: readonly number[]): Sink {
  const format = formatOf(path);
  const folder = dirname(path);
  checkWritable(fileOf(frames[0]));
  const journal = new Journal(join(folder, `.${basename(path)}.resume`), fileOf);
  return {
    journal,
    plane: planeOf(format),
    async open() {
      // A run that was killed may have left a frame half written, under a draft's name.
      for (const name of readdirSync(folder)) {
        const meant = /^\.(.+)\.\d+\.part$/.exec(name)?.[1];
        const isOurs = meant && frames.some((frame) => basename(fileOf(frame)) === meant);
        if (isOurs) rmSync(join(folder, name), { force: true });
      }
      return [];
    },
    async add(frame, image) {
      if (image) journal.save(frame, await encode(image, format));
    },
    async close() {},
    async abandon() {},
  };
}

/** Until the movie is whole, its draft and its frames lie in a folder beside it. */
export function movieSink(
  path: string,
  format: MovieFormat | VideoFormat,
  shape: MovieShape,
  transparent: boolean,
): Sink {
  const folder = `${path}.twinray-frames`;
  const draft = join(folder, `${process.pid}.part`);
  const journal = new Journal(join(folder, 'resume'), (frame) => join(folder, `${String(frame).padStart(6, '0')}.png`));
  checkWritable(path);
  let movie: MovieFile | undefined;
  return {
    journal,
    plane: 'rgba',
    async open() {
      checkWritable(draft);
      movie = isVideo(format)
        ? openVideo(format, { ...shape, transparent }, draft, path)
        : await openMovieFile(format, shape, draft, path);
      return movie.warnings;
    },
    async add(frame, image) {
      if (image) journal.save(frame, await quickPng(image));
      const file = journal.fileOf(frame);
      await movie?.add(image ?? (await decodeImage(readFileSync(file), file)));
    },
    async close() {
      await movie?.close();
      await movie?.release();
      writing(path, () => renameSync(draft, path));
      rmSync(folder, { recursive: true, force: true });
    },
    async abandon() {
      await movie?.release();
      writing(path, () => {
        const hasFrames = readdirSync(folder).some((name) => name.endsWith('.png'));
        rmSync(hasFrames ? draft : folder, { recursive: true, force: true });
      });
    },
  };
}

async function openMovieFile(format: MovieFormat, shape: MovieShape, draft: string, file: string): Promise<MovieFile> {
  let descriptor: number | undefined;
  const movie = await openMovie(format, shape, async (bytes) =>
    writing(file, () => {
      descriptor ??= openSync(draft, 'w');
      writeFileSync(descriptor, bytes);
    }),
  );
  return {
    ...movie,
    warnings: [],
    async release() {
      if (descriptor !== undefined) closeSync(descriptor);
      descriptor = undefined;
    },
  };
}

/** A kept frame is soon deleted, so it is packed lightly, and off the main thread. */
async function quickPng({ width, height, rgba }: Image): Promise<Uint8Array> {
  const data = await promisify(deflate)(filterRows(rgba, width), { level: 1 });
  return Buffer.concat([pngHeader(width, height), chunk('IDAT', data), chunk('IEND')]);
}
