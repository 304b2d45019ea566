import type { Vec2 } from '../geometry/vec3.ts';
import type { Film } from './image.ts';
import { KERNELS } from './kernels.ts';

export type ResizeFilter = keyof typeof KERNELS | 'nearest';

/** The weights of a run of source pixels. They sum to 1. */
interface Taps {
  readonly first: number;
  readonly weights: readonly number[];
}

/** Resamples in premultiplied linear light. `window` is the size of the middle part to use; the default is all. */
export function resize(film: Film, [width, height]: Vec2, filter: ResizeFilter, window?: Vec2): Film {
  const across = tapsOf(film.width, width, filter, window?.[0]);
  const down = tapsOf(film.height, height, filter, window?.[1]);
  return filterRows(filterRows(film, across), down);
}

export function tapsOf(from: number, to: number, filter: ResizeFilter, used = from): Taps[] {
  const step = used / to;
  // A filter widens as the picture shrinks, so that every source pixel counts.
  const widening = Math.max(step, 1);
  return Array.from({ length: to }, (_, i) => {
    const centre = (from - used) / 2 + ((i + 0.5) * used) / to;
    if (filter === 'nearest') return { first: Math.floor(centre), weights: [1] };
    const { radius, weight } = KERNELS[filter];
    const first = Math.max(Math.floor(centre - radius * widening - 0.5), 0);
    const end = Math.min(Math.ceil(centre + radius * widening + 0.5), from);
    const weights = Array.from({ length: end - first }, (_, tap) => weight((centre - first - tap - 0.5) / widening));
    const total = weights.reduce((sum, value) => sum + value);
    return { first, weights: weights.map((value) => value / total) };
  });
}

/** Each row comes out as a column, so a second pass filters the other way and turns the picture back. */
function filterRows({ width, height, linear }: Film, taps: readonly Taps[]): Film {
  const turned = new Float32Array(4 * taps.length * height);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < taps.length; x++) {
      const { first, weights } = taps[x];
      for (let channel = 0; channel < 4; channel++) {
        const start = 4 * (y * width + first) + channel;
        let sum = 0;
        for (let tap = 0; tap < weights.length; tap++) sum += weights[tap] * linear[start + 4 * tap];
        turned[4 * (x * height + y) + channel] = sum;
      }
    }
  }
  return { width: height, height: taps.length, linear: turned };
}

/** Fills `into` with each pixel of four channels as a square. */
export function enlarge<Channels extends Float32Array | Uint8ClampedArray>(
  channels: Channels,
  width: number,
  times: number,
  into: Channels,
): Channels {
  const row = 4 * width * times;
  for (let y = 0; y < channels.length / (4 * width); y++) {
    const top = y * times * row;
    for (let i = 0; i < row; i++) into[top + i] = channels[4 * (y * width + Math.floor(i / (4 * times))) + (i & 3)];
    for (let copy = 1; copy < times; copy++) into.copyWithin(top + copy * row, top, top + row);
  }
  return into;
}
