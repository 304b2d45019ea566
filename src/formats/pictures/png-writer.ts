// Writes a PNG as its rows arrive. Its bytes depend on the pixels alone, not on how many came at a time.

import { Zlib } from 'fflate';
import type { Image } from '../../image/image.ts';
import { type Indexed, indexColors, packIndices } from '../../image/indexed.ts';
import type { WriteBytes } from '../movies/movie.ts';
import { chunk, filterRows, pngHeader } from '../movies/png-chunks.ts';
import { joinBytes } from './bytes.ts';

/** A picture up to this size is held until its last row, to see whether 256 colours will do. */
const MOST_INDEXED_PIXELS = 4096 ** 2;
/** About how many pixels are deflated at a time. */
const PIECE_PIXELS = 2 ** 18;

/** Takes the next whole rows, from the top. The file is complete when the last has been taken. */
export type AddRows = (rgba: Uint8ClampedArray) => Promise<void>;

export async function writePng({ width, height, rgba }: Image): Promise<Uint8Array<ArrayBuffer>> {
  const parts: Uint8Array[] = [];
  await openPng(width, height, async (bytes) => void parts.push(bytes))(rgba);
  return joinBytes(parts);
}

export function openPng(width: number, height: number, write: WriteBytes): AddRows {
  const addDirect = openDirect(width, height, write);
  if (width * height > MOST_INDEXED_PIXELS) return addDirect;
  return inPieces(4 * width * height, 4 * width * height, async (rgba) => {
    const indexed = indexColors(rgba);
    await (indexed ? write(await indexedPng(width, height, indexed)) : addDirect(rgba));
  });
}

function openDirect(width: number, height: number, write: WriteBytes): AddRows {
  const ready = [pngHeader(width, height)];
  const zlib = new Zlib({ level: 3 }, (data) => ready.push(chunk('IDAT', data)));
  return inPieces(4 * width * Math.ceil(PIECE_PIXELS / width), 4 * width * height, async (rgba, isLast) => {
    zlib.push(filterRows(rgba, width), isLast);
    if (isLast) ready.push(chunk('IEND'));
    await write(joinBytes(ready.splice(0)));
  });
}

async function indexedPng(width: number, height: number, indexed: Indexed): Promise<Uint8Array<ArrayBuffer>> {
  const { encode } = await import('fast-png');
  const { colors, indices } = indexed;
  const depth = ([1, 2, 4] as const).find((bits) => colors.length <= 2 ** bits) ?? 8;
  const palette = colors[0][3] < 255 ? colors : colors.map((color) => color.slice(0, 3));
  const data = packIndices(indices, width, depth);
  return new Uint8Array(encode({ width, height, data, channels: 1, depth, palette }));
}

/** Hands on `total` bytes in pieces of one `size`, however they arrive. The last piece may be shorter. */
function inPieces(
  size: number,
  total: number,
  take: (piece: Uint8ClampedArray, isLast: boolean) => Promise<void>,
): AddRows {
  const piece = new Uint8ClampedArray(Math.min(size, total));
  let [filled, left] = [0, total];
  return async (bytes) => {
    if (bytes.length > left) throw new RangeError('the PNG was given more rows than it has');
    for (let at = 0; at < bytes.length; ) {
      const part = bytes.subarray(at, at + piece.length - filled);
      piece.set(part, filled);
      at += part.length;
      filled += part.length;
      left -= part.length;
      if (filled < piece.length && left > 0) return;
      await take(piece.subarray(0, filled), left === 0);
      filled = 0;
    }
  };
}
