import { type Movie, type MovieShape, openMovie, type WriteBytes } from '../../formats/movies/movie.ts';
import type { Image } from '../../image/image.ts';
import type { RenderOptions } from '../../renderer.ts';
import type { Sequence } from '../../sequence.ts';

export const ENDINGS = { mp4: '.mp4', webm: '.webm', gif: '.gif', apng: '.png', sheet: '-sheet.png', zip: '.zip' };
export type Format = keyof typeof ENDINGS;

export interface Recording {
  readonly format: Format;
  readonly sequence: Sequence;
  readonly signal: AbortSignal;
  draw(options: RenderOptions): Promise<Image>;
  onProgress(done: number): void;
}

/** Each frame is encoded while the next is drawn. The browser may keep the finished parts on disk. */
export async function record(recording: Recording): Promise<Blob> {
  const { sequence, signal, draw, onProgress } = recording;
  const { first, count, fps } = sequence;
  const parts: Blob[] = [];
  const write: WriteBytes = async (bytes) => void parts.push(new Blob([bytes]));
  const drawFrame = (index: number): Promise<Image> =>
    draw({ ...sequence.settingsAt(first + index), signal, onProgress: (done) => onProgress((index + done) / count) });

  let image = await drawFrame(0);
  const movie = await open(recording, { width: image.width, height: image.height, fps, count }, write);
  for (let index = 1; index < count; index++) [image] = await Promise.all([drawFrame(index), movie.add(image)]);
  await movie.add(image);
  await movie.close();
  signal.throwIfAborted();
  return new Blob(parts);
}

async function open({ format, sequence, signal }: Recording, shape: MovieShape, write: WriteBytes): Promise<Movie> {
  if (format === 'zip') return (await import('./zip.ts')).openZip(sequence.first, write);
  if (format === 'mp4' || format === 'webm')
    return (await import('./video.ts')).openVideo(format, shape, write, signal);
  return openMovie(format, shape, write);
}
