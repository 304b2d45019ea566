// Time warps change when a track gets to each point of its course, and leave the course alone.

import { clamp } from '../../geometry/vec3.ts';
import type { FullTrack } from '../schema/animation.ts';
import { type Curve, linear, spanOf } from './curves.ts';

/** The course's length is measured by this many chords between two keys. */
const CHORDS = 64;

const EASES: Record<FullTrack['ease'], (share: number) => number> = {
  none: (s) => s,
  in: (s) => s * s,
  out: (s) => s * (2 - s),
  both: (s) => s * s * (3 - 2 * s),
};

/** From the scene's time to one from the first key's to the last's. */
export function warpOf({ keys, ease, loop }: FullTrack): (time: number) => number {
  const [start, end] = [keys[0].time, keys[keys.length - 1].time];
  const length = end - start;
  const wrapped = (time: number, period: number): number => time - period * Math.floor((time - start) / period);
  return (time) => {
    if (length === 0 || time <= start) return start;
    const within =
      loop === 'pingpong' ? end - Math.abs(wrapped(time, 2 * length) - end) : loop ? wrapped(time, length) : time;
    return clamp(
      ease === 'none' ? within : start + length * EASES[ease](Math.min((within - start) / length, 1)),
      start,
      end,
    );
  };
}

/** The same course in the same time, at an even pace. */
export function atConstantSpeed(curve: Curve, times: readonly number[]): Curve {
  const last = times.length - 1;
  const timeAt = linear(
    [...times.keys()],
    times.map((time) => [time]),
  );
  const moments = Array.from({ length: CHORDS * last + 1 }, (_, i) => timeAt(i / CHORDS)[0]);
  const points = moments.map(curve);
  let travelled = 0;
  const distances = points.map((point, i) => {
    if (i > 0) travelled += Math.hypot(...point.map((x, axis) => x - points[i - 1][axis]));
    return travelled;
  });
  return (time) => {
    const distance = (travelled * (time - times[0])) / (times[last] - times[0]);
    const i = spanOf(distances, distance);
    const share = (distance - distances[i]) / (distances[i + 1] - distances[i]) || 0;
    return curve(moments[i] + share * (moments[i + 1] - moments[i]));
  };
}
