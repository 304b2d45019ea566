// Portable float maps: linear light, rows from the bottom, and a scale whose sign gives the byte order.

import { InputError } from '../../errors.ts';
import type { Film } from '../../image/image.ts';
import type { Picture } from '../../image/picture.ts';
import type { AdmitSize } from '../limits.ts';
import { charsAt, checkLength } from './bytes.ts';

export function writePfm({ width, height, linear }: Film): Uint8Array<ArrayBuffer> {
  const header = new TextEncoder().encode(`PF\n${width} ${height}\n-1.0\n`);
  const bytes = new Uint8Array(header.length + 12 * width * height);
  bytes.set(header);
  const floats = new DataView(bytes.buffer, header.length);
  for (let y = height - 1, at = 0; y >= 0; y--) {
    for (let i = 4 * width * y; i < 4 * width * (y + 1); i++) {
      if (i % 4 < 3) floats.setFloat32(4 * at++, linear[i], true);
    }
  }
  return bytes;
}

export function readPfm(bytes: Uint8Array, file: string, admit: AdmitSize): Picture {
  const header = /^P([Ff])\s+(\d+)\s+(\d+)\s+([-+.\deE]+)\r?\s/.exec(charsAt(bytes, 0, 128));
  if (!header) throw new InputError('has a damaged PFM header', { file });
  const channels = header[1] === 'F' ? 3 : 1;
  const [width, height, scale] = header.slice(2).map(Number);
  admit(width, height);
  const start = header[0].length;
  checkLength(bytes, start + 4 * channels * width * height, file);

  const floats = new DataView(bytes.buffer, bytes.byteOffset + start);
  const linear = new Float32Array(4 * width * height).fill(1);
  for (let y = height - 1, at = 0; y >= 0; y--) {
    for (let x = 0; x < width; x++, at += channels) {
      for (let channel = 0; channel < 3; channel++) {
        linear[4 * (y * width + x) + channel] = floats.getFloat32(4 * (at + (channel % channels)), scale < 0);
      }
    }
  }
  return { width, height, texels: linear };
}
