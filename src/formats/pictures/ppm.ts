// Netpbm's colour and grey maps, as text (P3, P2) or bytes (P6, P5).

import { InputError } from '../../errors.ts';
import type { Image } from '../../image/image.ts';
import type { Picture } from '../../image/picture.ts';
import type { AdmitSize } from '../limits.ts';
import { charsAt, checkLength, joinBytes } from './bytes.ts';
import { overBlack } from './convert.ts';

const [LINE_FEED, RETURN, SPACE, HASH, ZERO] = [10, 13, 32, 35, 48];

export function writePpm(image: Image): Uint8Array<ArrayBuffer> {
  const rgba = overBlack(image);
  const rgb = new Uint8Array(0.75 * rgba.length).map((_, i) => rgba[i + Math.floor(i / 3)]);
  return joinBytes([new TextEncoder().encode(`P6\n${image.width} ${image.height}\n255\n`), rgb]);
}

export function readPpm(bytes: Uint8Array, file: string, admit: AdmitSize): Picture {
  const kind = charsAt(bytes, 1, 1);
  const [channels, isText] = ['36'.includes(kind) ? 3 : 1, '23'.includes(kind)];
  let at = 2;

  function nextNumber(): number {
    for (let inComment = false; at < bytes.length && (inComment || bytes[at] <= SPACE || bytes[at] === HASH); at++) {
      inComment = bytes[at] === HASH || (inComment && bytes[at] !== LINE_FEED && bytes[at] !== RETURN);
    }
    const start = at;
    let value = 0;
    while (bytes[at] >= ZERO && bytes[at] < ZERO + 10) value = 10 * value + bytes[at++] - ZERO;
    if (at > start) return value;
    throw new InputError(at < bytes.length ? 'a whole number is expected' : 'is cut off', { file, at: `byte ${at}` });
  }

  const [width, height, top] = [nextNumber(), nextNumber(), nextNumber()];
  admit(width, height);
  if (top < 1 || top > 65535) throw new InputError(`its largest level must be from 1 to 65535, not ${top}`, { file });
  const size = isText || top > 255 ? 2 : 1;
  checkLength(bytes, at + size * channels * width * height + (isText ? 0 : 1), file);
  if (!isText) at++;
  const next = isText ? nextNumber : (): number => (size === 1 ? bytes[at++] : 256 * bytes[at++] + bytes[at++]);

  const texels = new Uint8Array(4 * width * height).fill(255);
  for (let to = 0; to < texels.length; to += 4) {
    for (let i = to; i < to + 3; i++) {
      texels[i] = i < to + channels ? Math.round(255 * Math.min(next() / top, 1)) : texels[to];
    }
  }
  return { width, height, texels };
}
