import { InputError } from '../../errors.ts';

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** A short stretch of a file, with one character for each byte. */
export const charsAt = (bytes: Uint8Array, start: number, count: number): string =>
  String.fromCharCode(...bytes.subarray(start, start + count));

export function checkLength(bytes: Uint8Array, needed: number, file: string): void {
  if (bytes.length < needed) throw new InputError(`is cut off: it has ${bytes.length} of ${needed} bytes`, { file });
}

export function joinBytes(parts: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

/** Deflate shrinks nothing by more than this, so a small file cannot ask for a large array. */
export const DEFLATE_RATIO = 1032;

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  return crc;
});

/** PNG's checksum, as a signed number. */
export function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (let i = 0; i < bytes.length; i++) crc = (crc >>> 8) ^ CRC_TABLE[(crc ^ bytes[i]) & 255];
  return ~crc;
}

/** Refuses a size that so few bytes cannot hold, before a codec makes room for it. */
export function checkDensity(bytes: Uint8Array, width: number, height: number, mostPixelsPerByte: number): void {
  if (width * height > mostPixelsPerByte * bytes.length) {
    throw new Error(`it holds too little for ${width} x ${height} pixels`);
  }
}
