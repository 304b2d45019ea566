// Reads PNG. fast-png's reader (8.0) throws on interlaced files of 1, 2 or 4 bits, and inflates data past the
// picture's end: a 200 kB file of one pixel took it over 500 MB.

import { unzlibSync } from 'fflate';
import { InputError } from '../../errors.ts';
import type { Picture } from '../../image/picture.ts';
import type { AdmitSize } from '../limits.ts';
import { charsAt, checkLength, crc32, DEFLATE_RATIO, joinBytes, viewOf } from './bytes.ts';

const PALETTE = 3;
const COLOR_TYPES: Record<number, { channels: number; depths: number[] } | undefined> = {
  0: { channels: 1, depths: [1, 2, 4, 8, 16] },
  2: { channels: 3, depths: [8, 16] },
  [PALETTE]: { channels: 1, depths: [1, 2, 4, 8] },
  4: { channels: 2, depths: [8, 16] },
  6: { channels: 4, depths: [8, 16] },
};

/** The first pixel and the steps of each pass. */
const ONE_PASS = [[0, 0, 1, 1]];
const ADAM7 = [
  [0, 0, 8, 8],
  [4, 0, 8, 8],
  [0, 4, 4, 8],
  [2, 0, 4, 4],
  [0, 2, 2, 4],
  [1, 0, 2, 2],
  [0, 1, 1, 2],
];

type Chunks = Map<string, Uint8Array[]>;

export function readPng(bytes: Uint8Array, file: string, admit: AdmitSize): Picture {
  const chunks = chunksOf(bytes, file);
  const header = chunks.get('IHDR')?.[0];
  if (header?.length !== 13) throw new Error('it has no header');
  const [width, height] = [viewOf(header).getUint32(0), viewOf(header).getUint32(4)];
  admit(width, height);
  const [depth, type, , , interlaced] = header.subarray(8);
  const { channels = 0, depths = [] } = COLOR_TYPES[type] ?? {};
  if (!depths.includes(depth)) throw new Error(`there is no colour type ${type} with ${depth} bits`);

  const passes = (interlaced ? ADAM7 : ONE_PASS).map(([left, top, across, down]) => {
    const columns = Math.ceil((width - left) / across);
    const rows = columns > 0 ? Math.ceil((height - top) / down) : 0;
    return { left, top, across, down, columns, rows, stride: 1 + Math.ceil((columns * channels * depth) / 8) };
  });
  const size = passes.reduce((sum, { rows, stride }) => sum + rows * stride, 0);
  const packed = joinBytes(chunks.get('IDAT') ?? []);
  const data = size <= DEFLATE_RATIO * packed.length ? unzlibSync(packed, { out: new Uint8Array(size) }) : undefined;
  if (data?.length !== size) throw new Error(`it holds too little for ${width} x ${height} pixels`);

  const texels = new Uint8Array(4 * width * height);
  const paint = type === PALETTE ? palettePainter(chunks, texels) : directPainter(chunks, texels, channels, depth);
  let at = 0;
  for (const { left, top, across, down, columns, rows, stride } of passes) {
    let above: Uint8Array = new Uint8Array(stride - 1);
    for (let y = 0; y < rows; y++, at += stride) {
      const row = data.subarray(at + 1, at + stride);
      unfilter(data[at], row, above, Math.ceil((channels * depth) / 8));
      const samples = samplesOf(row, depth);
      const first = (top + y * down) * width + left;
      for (let x = 0; x < columns; x++) paint(samples, x * channels, 4 * (first + x * across));
      above = row;
    }
  }
  return { width, height, texels };
}

function chunksOf(bytes: Uint8Array, file: string): Chunks {
  const view = viewOf(bytes);
  const chunks: Chunks = new Map(['IHDR', 'PLTE', 'tRNS', 'IDAT'].map((name) => [name, []]));
  for (let at = 8; at < bytes.length && charsAt(bytes, at + 4, 4) !== 'IEND'; ) {
    const name = charsAt(bytes, at + 4, 4);
    const end = at + 8 + view.getUint32(at);
    checkLength(bytes, end + 4, file);
    if (chunks.has(name)) {
      if (crc32(bytes.subarray(at + 4, end)) !== view.getInt32(end)) {
        throw new InputError(`is a damaged PNG: its ${name} chunk fails its checksum`, { file, at: `byte ${at}` });
      }
      chunks.get(name)?.push(bytes.subarray(at + 8, end));
    }
    at = end + 4;
  }
  return chunks;
}

/** Each byte was stored as its difference from a guess. `step` is the size of a pixel. */
function unfilter(filter: number, row: Uint8Array, above: Uint8Array, step: number): void {
  if (filter > 4) throw new Error(`there is no filter ${filter}`);
  for (let i = 0; filter > 0 && i < row.length; i++) {
    const left = i < step ? 0 : row[i - step];
    if (filter === 1) row[i] += left;
    else if (filter === 2) row[i] += above[i];
    else if (filter === 3) row[i] += (left + above[i]) >> 1;
    else row[i] += paeth(left, above[i], i < step ? 0 : above[i - step]);
  }
}

function paeth(left: number, up: number, corner: number): number {
  const offLeft = Math.abs(up - corner);
  const offUp = Math.abs(left - corner);
  const offCorner = Math.abs(left + up - 2 * corner);
  return offLeft <= offUp && offLeft <= offCorner ? left : offUp <= offCorner ? up : corner;
}

type Samples = Uint8Array | Uint16Array;
type Painter = (samples: Samples, from: number, to: number) => void;

function samplesOf(row: Uint8Array, depth: number): Samples {
  if (depth === 8) return row;
  const samples = new Uint16Array((8 * row.length) / depth);
  for (let i = 0, bit = 0; i < samples.length; i++, bit += depth) {
    const byte = row[bit >> 3];
    samples[i] = depth === 16 ? (byte << 8) | row[2 * i + 1] : (byte >> (8 - depth - (bit & 7))) & ((1 << depth) - 1);
  }
  return samples;
}

function palettePainter(chunks: Chunks, texels: Uint8Array): Painter {
  const [colors, alphas] = [chunks.get('PLTE')?.[0], chunks.get('tRNS')?.[0]];
  if (!colors) throw new Error('it has no palette');
  return (samples, from, to) => {
    for (let channel = 0; channel < 3; channel++) texels[to + channel] = colors[3 * samples[from] + channel];
    texels[to + 3] = alphas?.[samples[from]] ?? 255;
  };
}

function directPainter(chunks: Chunks, texels: Uint8Array, channels: number, depth: number): Painter {
  const scale = 255 / (2 ** depth - 1);
  const step = channels < 3 ? 0 : 1;
  const transparent = chunks.get('tRNS')?.[0];
  const key = transparent?.length === 2 * channels ? samplesOf(transparent, 16) : undefined;
  return (samples, from, to) => {
    for (let channel = 0; channel < 3; channel++) texels[to + channel] = samples[from + step * channel] * scale + 0.5;
    if (channels % 2 === 0) texels[to + 3] = samples[from + channels - 1] * scale + 0.5;
    else texels[to + 3] = key?.every((level, channel) => level === samples[from + channel]) ? 0 : 255;
  };
}
