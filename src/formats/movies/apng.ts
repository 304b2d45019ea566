import { zlibSync } from 'fflate';
import { InputError } from '../../errors.ts';
import type { Movie, MovieShape, WriteBytes } from './movie.ts';
import { chunk, filterRows, pngHeader, words } from './png-chunks.ts';

const LOOP_FOR_EVER = 0;
/** A frame is not disposed of, and replaces the one before, alpha included. */
const REPLACE = Uint8Array.of(0, 0);
const MAX_TERM = 0xffff;

export async function openApng({ width, height, fps, count }: MovieShape, write: WriteBytes): Promise<Movie> {
  const [seconds, frames] = delayOf(fps);
  await write(pngHeader(width, height));
  await write(chunk('acTL', words(count, LOOP_FOR_EVER)));
  let sequence = 0;
  return {
    async add({ rgba }) {
      const isFirst = sequence === 0;
      await write(chunk('fcTL', words(sequence++, width, height, 0, 0, (seconds << 16) | frames), REPLACE));
      const data = zlibSync(filterRows(rgba, width), { level: 4 });
      await write(isFirst ? chunk('IDAT', data) : chunk('fdAT', words(sequence++), data));
    },
    close: () => write(chunk('IEND')),
  };
}

/** The fraction of two 16-bit numbers that is nearest to a frame's time. */
function delayOf(fps: number): [seconds: number, frames: number] {
  let [best, least] = [0, Infinity];
  for (let seconds = 1; seconds <= MAX_TERM && seconds * fps <= MAX_TERM; seconds++) {
    const frames = Math.round(seconds * fps);
    const error = Math.abs(frames / seconds - fps);
    if (frames > 0 && error < least) [best, least] = [seconds, error];
  }
  if (best === 0) throw new InputError(`an APNG cannot play at ${fps} frames a second`, { at: 'fps' });
  return [best, Math.round(best * fps)];
}
