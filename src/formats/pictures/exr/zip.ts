// EXR's ZIP and RLE both work on a block's even bytes followed by its odd ones, each less the one before.

import { unzlibSync, zlibSync } from 'fflate';

export function zip(raw: Uint8Array): Uint8Array {
  const half = (raw.length + 1) >> 1;
  const split = raw.map((_, i) => raw[i < half ? 2 * i : 2 * (i - half) + 1]);
  for (let i = split.length - 1; i > 0; i--) split[i] += 128 - split[i - 1];
  return zlibSync(split, { level: 4 });
}

export const unzip = (packed: Uint8Array, size: number): Uint8Array =>
  restore(unzlibSync(packed, { out: new Uint8Array(size) }));

export function unpackRuns(packed: Uint8Array, size: number): Uint8Array {
  const split = new Uint8Array(size);
  let to = 0;
  for (let at = 0; at < packed.length; ) {
    const code = packed[at++];
    const isRun = code < 128;
    const count = isRun ? code + 1 : 256 - code;
    if (isRun) split.fill(packed[at], to, to + count);
    else split.set(packed.subarray(at, at + count), to);
    at += isRun ? 1 : count;
    to += count;
  }
  return restore(split.subarray(0, to));
}

function restore(split: Uint8Array): Uint8Array {
  for (let i = 1; i < split.length; i++) split[i] += split[i - 1] - 128;
  const half = (split.length + 1) >> 1;
  const raw = new Uint8Array(split.length);
  for (let i = 0; i < raw.length; i++) raw[i] = split[(i >> 1) + (i & 1) * half];
  return raw;
}
