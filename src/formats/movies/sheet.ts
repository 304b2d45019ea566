import { Zlib } from 'fflate';
import { InputError } from '../../errors.ts';
import { MAX_PICTURE_SIDE } from '../../scene/schema/settings.ts';
import type { Movie, MovieShape, WriteBytes } from './movie.ts';
import { chunk, filterRows, pngHeader } from './png-chunks.ts';

/** The grid of a sprite sheet. It throws if the sheet would be too large to be a texture. */
export function sheetGrid({ width, height, count, columns: asked }: MovieShape): { columns: number; rows: number } {
  const [mostColumns, mostRows] = [width, height].map((side) => Math.floor(MAX_PICTURE_SIDE / side));
  const columns = asked ?? Math.min(mostColumns, Math.max(Math.ceil(Math.sqrt(count)), Math.ceil(count / mostRows)));
  const rows = Math.ceil(count / columns);
  if (columns > mostColumns || rows > mostRows) {
    const size = `${columns * width} x ${rows * height}`;
    throw new InputError(`a sheet of ${count} frames would be ${size} pixels; a side may be ${MAX_PICTURE_SIDE}`);
  }
  return { columns, rows };
}

/** Only one row of frames is held at a time. Spare cells are transparent. */
export async function openSheet(shape: MovieShape, write: WriteBytes): Promise<Movie> {
  const { width, height, count } = shape;
  const { columns, rows } = sheetGrid(shape);
  await write(pngHeader(columns * width, rows * height));

  const strip = new Uint8ClampedArray(4 * columns * width * height);
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  const deflater = new Zlib({ level: 4 }, (data) => chunks.push(chunk('IDAT', data)));
  let added = 0;
  return {
    async add({ rgba }) {
      const column = added++ % columns;
      for (let y = 0; y < height; y++) {
        strip.set(rgba.subarray(4 * width * y, 4 * width * (y + 1)), 4 * width * (y * columns + column));
      }
      if (column < columns - 1 && added < count) return;
      deflater.push(filterRows(strip, columns * width), added === count);
      strip.fill(0);
      for (const bytes of chunks.splice(0)) await write(bytes);
    },
    close: () => write(chunk('IEND')),
  };
}
