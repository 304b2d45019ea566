// Radiance pictures: three bytes that share an exponent, with each channel of a row stored as runs.

import { InputError } from '../../errors.ts';
import type { Film } from '../../image/image.ts';
import type { Picture } from '../../image/picture.ts';
import type { AdmitSize } from '../limits.ts';
import { charsAt, joinBytes, viewOf } from './bytes.ts';

const MAX_HEADER = 32768;
const MAX_RUN = 127;
const UNITS = Float64Array.from({ length: 256 }, (_, exponent) => (exponent ? 2 ** (exponent - 136) : 0));

const allowsRuns = (length: number): boolean => length >= 8 && length < 32768;

export function writeHdr({ width, height, linear }: Film): Uint8Array<ArrayBuffer> {
  const parts: Uint8Array[] = [
    new TextEncoder().encode(`#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y ${height} +X ${width}\n`),
  ];
  for (let y = 0; y < height; y++) {
    const row = new Uint8Array(4 * width);
    for (let at = 0; at < row.length; at += 4) {
      const from = y * row.length + at;
      const color = [0, 1, 2].map((i) => (linear[from + i] > 0 ? Math.min(linear[from + i], 255 * UNITS[255]) : 0));
      // The margin keeps the largest byte from rounding up to 256.
      const exponent = Math.floor(Math.log2((Math.max(...color) * 256) / 255.49)) + 129;
      if (exponent > 0) row.set([...color.map((value) => Math.round(value / UNITS[exponent])), exponent], at);
    }
    parts.push(allowsRuns(width) ? packRow(row, width) : row);
  }
  return joinBytes(parts);
}

function packRow(row: Uint8Array, width: number): Uint8Array {
  const packed = [2, 2, width >> 8, width & 255];
  for (let channel = 0; channel < 4; channel++) {
    const byteAt = (x: number): number => row[4 * x + channel];
    const startsRun = (x: number): boolean => byteAt(x) === byteAt(x + 1) && byteAt(x) === byteAt(x + 2);
    for (let x = 0, end = 0; x < width; x = end) {
      const isRun = startsRun(x);
      while (end < Math.min(x + MAX_RUN, width) && (isRun ? byteAt(end) === byteAt(x) : !startsRun(end))) end++;
      packed.push(end - x + (isRun ? 128 : 0));
      for (let i = x; i < (isRun ? x + 1 : end); i++) packed.push(byteAt(i));
    }
  }
  return Uint8Array.from(packed);
}

export function readHdr(bytes: Uint8Array, file: string, admit: AdmitSize): Picture {
  const header = /\n\r?\n([-+][XY]) +(\d+) +([-+][XY]) +(\d+) *\r?\n/.exec(charsAt(bytes, 0, MAX_HEADER));
  if (!header || header[1][1] === header[3][1]) throw new Error('its header gives no size');
  if (header.input.slice(0, header.index).includes('_xyze')) {
    throw new InputError('holds XYZ colours; save it as RGB', { file });
  }
  const [rows, length] = [Number(header[2]), Number(header[4])];
  const [width, height] = header[1][1] === 'Y' ? [length, rows] : [rows, length];
  admit(width, height);
  let at = header.index + header[0].length;
  if (bytes.length - at < (8 * rows * length) / MAX_RUN / 2) {
    throw new Error(`it holds too little for ${width} x ${height} pixels`);
  }

  /** How far the pixel at a place along an axis lies from the top left one. */
  const offset = (axis: string, place: number): number => {
    if (axis[1] === 'X') return axis[0] === '+' ? place : width - 1 - place;
    return width * (axis[0] === '-' ? place : height - 1 - place);
  };
  const texels = new Float32Array(4 * width * height).fill(1);
  const row = new Uint8Array(4 * length);
  const view = viewOf(bytes);
  for (let y = 0; y < rows; y++) {
    const hasRuns = allowsRuns(length) && view.getUint32(at) === 0x02020000 + length;
    at = hasRuns ? unpackRow(view, at + 4, row) : copyRow(view, at, row);
    for (let x = 0; x < length; x++) {
      const to = 4 * (offset(header[1], y) + offset(header[3], x));
      for (let channel = 0; channel < 3; channel++) texels[to + channel] = row[4 * x + channel] * UNITS[row[4 * x + 3]];
    }
  }
  return { width, height, texels };
}

/** Returns where the next row starts. */
function unpackRow(view: DataView, start: number, row: Uint8Array): number {
  let at = start;
  for (let channel = 0; channel < 4; channel++) {
    for (let to = channel; to < row.length; ) {
      const code = view.getUint8(at++);
      const count = code > 128 ? code - 128 : code;
      if (count === 0 || to + 4 * (count - 1) >= row.length)
        throw new Error(`the run at byte ${at} does not fit its row`);
      for (let i = 0; i < count; i++, to += 4) row[to] = view.getUint8(code > 128 ? at : at + i);
      at += code > 128 ? 1 : count;
    }
  }
  return at;
}

/** Plain pixels, among which (1, 1, 1, n) repeats the last one. Several such give the count's bytes, lowest first. */
function copyRow(view: DataView, start: number, row: Uint8Array): number {
  const pixels = viewOf(row);
  let at = start;
  for (let to = 0, weight = 1; to < row.length; at += 4) {
    const word = view.getUint32(at);
    const isRepeat = word >>> 8 === 0x010101 && to > 0;
    const pixel = isRepeat ? pixels.getUint32(to - 4) : word;
    for (let count = isRepeat ? (word & 255) * weight : 1; count > 0; count--, to += 4) pixels.setUint32(to, pixel);
    weight = isRepeat ? 256 * weight : 1;
  }
  return at;
}
