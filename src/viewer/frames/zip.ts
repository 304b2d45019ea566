import { Zip, ZipPassThrough } from 'fflate';
import { encode } from '../../formats/encode.ts';
import type { Movie, WriteBytes } from '../../formats/movies/movie.ts';

/** PNGs that are named by their frames, from `first` on. */
export function openZip(first: number, write: WriteBytes): Movie {
  const made: Uint8Array<ArrayBuffer>[] = [];
  const zip = new Zip((error, bytes) => {
    if (error) throw error;
    made.push(bytes.slice());
  });
  const flush = async (): Promise<void> => {
    for (const bytes of made.splice(0)) await write(bytes);
  };
  let frame = first;
  return {
    async add(image) {
      const file = new ZipPassThrough(`${String(frame++).padStart(4, '0')}.png`);
      zip.add(file);
      file.push(await encode({ ...image, linear: new Float32Array() }, 'png'), true);
      await flush();
    },
    async close() {
      zip.end();
      await flush();
    },
  };
}
