import { InputError } from '../../errors.ts';
import { GifPainter, type Painted } from './gif-painter.ts';
import { CLEAR } from './gif-palette.ts';
import type { Movie, MovieShape, WriteBytes } from './movie.ts';

/** Delays are 16-bit counts of hundredths of a second, and browsers play one under 2 as if it were 10. */
const [MIN_FPS, MAX_FPS] = [0.002, 50];
/** What becomes of a frame before the next is drawn. */
const [LEAVE, ERASE] = [1, 2];

export async function openGif({ width, height, fps }: MovieShape, write: WriteBytes): Promise<Movie> {
  if (fps < MIN_FPS || fps > MAX_FPS) {
    throw new InputError(`a GIF plays at ${MIN_FPS} to ${MAX_FPS} frames a second; use APNG or a video`, { at: 'fps' });
  }
  const library = await import('gifenc');
  const encoder = (library.GIFEncoder ?? library.default.GIFEncoder)({ auto: false });
  const painter = new GifPainter(width, height);
  // A frame says whether it is to be erased, which only the next can tell.
  let waiting: Painted | undefined;
  let written = 0;

  async function flush(erase: boolean): Promise<void> {
    if (!waiting) return;
    // Rounding the moments, not the delays, keeps the whole length right.
    const delay = 10 * (Math.round((100 * (written + 1)) / fps) - Math.round((100 * written) / fps));
    encoder.writeFrame(waiting.indices, width, height, {
      palette: waiting.colors,
      first: written++ === 0,
      delay,
      transparent: true,
      transparentIndex: CLEAR,
      dispose: erase ? ERASE : LEAVE,
    });
    await write(encoder.bytes());
    encoder.reset();
  }

  encoder.writeHeader();
  return {
    async add({ rgba }) {
      const painted = painter.paint(rgba);
      await flush(painted.onBlank);
      waiting = painted;
    },
    async close() {
      await flush(true);
      encoder.finish();
      await write(encoder.bytes());
    },
  };
}
