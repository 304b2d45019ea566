import { InputError } from '../../../errors.ts';
import type { Picture } from '../../../image/picture.ts';
import type { AdmitSize } from '../../limits.ts';
import { checkLength, DEFLATE_RATIO, viewOf } from '../bytes.ts';
import { type Channel, readHeader } from './header.ts';
import { unpackPiz } from './piz.ts';
import { unpackRuns, unzip } from './zip.ts';

type Unpack = (
  packed: Uint8Array,
  size: number,
  channels: readonly Channel[],
  columns: number,
  rows: number,
) => Uint8Array;

const SCHEMES: Record<string, { rows: number; unpack: Unpack } | undefined> = {
  none: { rows: 1, unpack: (packed) => packed },
  RLE: { rows: 1, unpack: unpackRuns },
  ZIPS: { rows: 1, unpack: unzip },
  ZIP: { rows: 16, unpack: unzip },
  PIZ: { rows: 32, unpack: (packed, _, ...layout) => unpackPiz(packed, ...layout) },
};

const HALVES = Float32Array.from({ length: 65536 }, (_, bits) => {
  const [sign, exponent, fraction] = [bits >> 15 ? -1 : 1, (bits >> 10) & 31, (bits & 1023) / 1024];
  if (exponent === 31) return fraction ? Number.NaN : sign * Infinity;
  return sign * (exponent ? (1 + fraction) * 2 ** (exponent - 15) : fraction * 2 ** -14);
});

const SAMPLE_READERS: Record<Channel['type'], (view: DataView, at: number) => number> = {
  uint: (view, at) => view.getUint32(at, true),
  half: (view, at) => HALVES[view.getUint16(at, true)],
  float: (view, at) => view.getFloat32(at, true),
};

/** Reads the data window; of a tiled file with several sizes, the largest. */
export function readExr(bytes: Uint8Array, file: string, admit: AdmitSize): Picture {
  const { width, height, top, channels, compression, tile, end } = readHeader(bytes, file, admit);
  const scheme = SCHEMES[compression];
  if (!scheme) throw new InputError(`uses ${compression} compression; save it with ZIP, PIZ, RLE or none`, { file });
  const sources = sourcesOf(channels, file);
  const pixelSize = channels.reduce((sum, { size }) => sum + size, 0);
  if (width * height * pixelSize > DEFLATE_RATIO * bytes.length) {
    throw new Error(`it holds too little for ${width} x ${height} pixels`);
  }

  const view = viewOf(bytes);
  const [blockWidth, blockHeight] = tile ?? [width, scheme.rows];
  const texels = new Float32Array(4 * width * height).fill(1);
  for (let block = 0; block < Math.ceil(width / blockWidth) * Math.ceil(height / blockHeight); block++) {
    const at = Number(view.getBigUint64(end + 8 * block, true));
    const left = tile ? view.getInt32(at, true) * blockWidth : 0;
    const y = tile ? view.getInt32(at + 4, true) * blockHeight : view.getInt32(at, true) - top;
    const [columns, rows] = [Math.min(blockWidth, width - left), Math.min(blockHeight, height - y)];
    if (Math.min(left, y, columns - 1, rows - 1) < 0) throw new Error(`block ${block} lies outside the picture`);

    const start = at + (tile ? 20 : 8);
    const stop = start + view.getUint32(start - 4, true);
    checkLength(bytes, stop, file);
    const [packed, size] = [bytes.subarray(start, stop), columns * rows * pixelSize];
    // A block that would not shrink is stored as it is.
    const raw = packed.length === size ? packed : scheme.unpack(packed, size, channels, columns, rows);
    if (raw.length !== size) throw new Error(`block ${block} has ${raw.length} bytes, not ${size}`);

    const samples = viewOf(raw);
    for (const { slot, before, channel } of sources) {
      const read = SAMPLE_READERS[channel.type];
      for (let row = 0; row < rows; row++) {
        const [from, to] = [columns * (row * pixelSize + before), 4 * ((y + row) * width + left) + slot];
        for (let x = 0; x < columns; x++) texels[to + 4 * x] = read(samples, from + x * channel.size);
      }
    }
  }
  // The file's colours are multiplied by alpha.
  for (let i = 0; i < texels.length; i++) if (i % 4 < 3 && texels[i | 3] > 0) texels[i] /= texels[i | 3];
  return { width, height, texels };
}

/** The channels that fill a texel's slots: the main layer's, else the first layer's that has colour, else a grey. */
function sourcesOf(channels: readonly Channel[], file: string): { slot: number; before: number; channel: Channel }[] {
  const names = channels.map(({ name }) => name);
  const layers = ['', ...names.filter((name) => name.endsWith('.R')).map((name) => name.slice(0, -1))];
  const layer = layers.find((prefix) => [...'RGB'].every((letter) => names.includes(prefix + letter)));
  const grey = names.length === 1 ? names[0] : 'Y';
  if (layer === undefined && !names.includes(grey)) {
    throw new InputError(`has no R, G and B channels, and no Y; it has ${names.slice(0, 12).join(', ')}`, { file });
  }
  const wanted =
    layer === undefined ? [grey, grey, grey, grey === 'A' ? '' : 'A'] : [...'RGBA'].map((letter) => layer + letter);
  return wanted.flatMap((name, slot) => {
    const index = names.indexOf(name);
    const before = channels.slice(0, index).reduce((sum, { size }) => sum + size, 0);
    return index < 0 ? [] : { slot, before, channel: channels[index] };
  });
}
