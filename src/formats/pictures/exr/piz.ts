// PIZ numbers the 16-bit words that a block uses, applies a Haar wavelet to each channel, and Huffman-codes the result.

import { viewOf } from '../bytes.ts';
import type { Channel } from './header.ts';

const WORDS = 65536;
const MAX_CODE_LENGTH = 58;
/** Lengths above the longest stand for runs of unused symbols; this one has the count after it. */
const LONG_GAP = 63;

export function unpackPiz(packed: Uint8Array, channels: readonly Channel[], columns: number, rows: number): Uint8Array {
  const view = viewOf(packed);
  const [first, last] = [view.getUint16(0, true), view.getUint16(2, true)];
  const bitmap = packed.subarray(4, 4 + Math.max(last - first + 1, 0));
  const used = [0];
  for (let word = 1; word < WORDS; word++) {
    const byte = (word >> 3) - first;
    if (byte >= 0 && byte < bitmap.length && (bitmap[byte] >> (word & 7)) & 1) used.push(word);
  }

  const rowWords = channels.reduce((sum, { size }) => sum + (columns * size) / 2, 0);
  const words = decodeHuffman(packed.subarray(8 + bitmap.length), rows * rowWords);
  const raw = new Uint16Array(words.length);
  let before = 0;
  for (const { size } of channels) {
    const [step, length] = [size / 2, (columns * size) / 2];
    const plane = words.subarray(before * rows, (before + length) * rows);
    for (let part = 0; part < step; part++)
      undoWavelet(plane.subarray(part), columns, rows, step, used.length <= 2 ** 14);
    for (let y = 0; y < rows; y++) {
      for (let i = 0; i < length; i++) raw[y * rowWords + before + i] = used[plane[y * length + i]];
    }
    before += length;
  }
  return new Uint8Array(raw.buffer);
}

/** Highest bit first. */
class Bits {
  at = 0;

  constructor(private readonly bytes: Uint8Array) {}

  next(): number {
    if (this.at >= 8 * this.bytes.length) throw new Error('a block ends early');
    return (this.bytes[this.at >>> 3] >> (7 - (this.at++ & 7))) & 1;
  }

  take(count: number): number {
    let value = 0;
    for (let i = 0; i < count; i++) value = 2 * value + this.next();
    return value;
  }
}

function decodeHuffman(bytes: Uint8Array, count: number): Uint16Array {
  // The last symbol is no word: it repeats the one before.
  const [lowest, repeat] = [viewOf(bytes).getUint32(0, true), viewOf(bytes).getUint32(4, true)];
  if (repeat > WORDS) throw new Error('a block has too many symbols');
  const bits = new Bits(bytes.subarray(20));
  const symbols = Array.from({ length: MAX_CODE_LENGTH + 1 }, (): number[] => []);
  for (let symbol = lowest; symbol <= repeat; ) {
    const length = bits.take(6);
    if (length <= MAX_CODE_LENGTH) symbols[length].push(symbol++);
    else symbol += length - MAX_CODE_LENGTH + 1 + (length === LONG_GAP ? bits.take(8) : 0);
  }
  bits.take(-bits.at & 7);

  // Codes count up from the longest, so a prefix below its length's first code needs more bits.
  const firstCodes = new Float64Array(MAX_CODE_LENGTH + 1);
  for (let length = MAX_CODE_LENGTH; length > 1; length--) {
    firstCodes[length - 1] = Math.floor((firstCodes[length] + symbols[length].length) / 2);
  }
  const words = new Uint16Array(count);
  for (let to = 0; to < count; ) {
    let code = bits.next();
    let length = 1;
    for (; code < firstCodes[length]; length++) code = 2 * code + bits.next();
    const symbol = symbols[length][code - firstCodes[length]];
    if (symbol === undefined) throw new Error('a block has an unknown code');
    if (symbol !== repeat) words[to++] = symbol;
    else for (let run = bits.take(8); run > 0; run--, to++) words[to] = words[to - 1];
  }
  return words;
}

/** Turns a mean and a difference back into two values, from the coarsest level down. Large values wrap around. */
function undoWavelet(words: Uint16Array, columns: number, rows: number, step: number, isSmall: boolean): void {
  function split(at: number, apart: number): void {
    const difference = isSmall ? (words[at + apart] << 16) >> 16 : words[at + apart];
    const second = words[at] - (difference >> 1);
    words[at] = second + difference - (isSmall ? 0 : WORDS / 2);
    words[at + apart] = second;
  }
  for (let reach = 2 ** (30 - Math.clz32(Math.min(columns, rows))); reach >= 1; reach /= 2) {
    const [across, down] = [reach * step, reach * step * columns];
    for (let y = 0; y + reach <= rows; y += 2 * reach) {
      for (let x = 0; x + reach <= columns; x += 2 * reach) {
        const at = (y * columns + x) * step;
        const isWide = x + 2 * reach <= columns;
        const isTall = y + 2 * reach <= rows;
        if (isTall) split(at, down);
        if (isTall && isWide) split(at + across, down);
        if (isWide) split(at, across);
        if (isTall && isWide) split(at + down, across);
      }
    }
  }
}
