import { quatd } from 'wgpu-matrix';
import type { Channel } from './rig.ts';

/** A channel's value at a time. Before its first key and after its last, it stands still. */
export function sampleChannel(channel: Channel, time: number): number[] {
  const { path, times } = channel;
  const value = interpolate(channel, lastKeyBy(times, time), time);
  if (path !== 'rotation') return value;
  // A spline leaves the unit sphere, and so do keys that were rounded to bytes.
  const size = Math.hypot(...value);
  return size > 0 ? value.map((x) => x / size) : [0, 0, 0, 1];
}

/** The last key at or before the time, else the first. */
function lastKeyBy(times: Float32Array, time: number): number {
  // Times are stored in single precision, and a frame that falls on a step must not miss it.
  const rounded = Math.fround(time);
  let [low, high] = [0, times.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (times[middle] <= rounded) low = middle;
    else high = middle - 1;
  }
  return low;
}

function interpolate({ path, interpolation, times, values }: Channel, key: number, time: number): number[] {
  const isSpline = interpolation === 'CUBICSPLINE';
  const width = values.length / times.length / (isSpline ? 3 : 1);
  const element = (i: number): number[] => [...values.subarray(width * i, width * (i + 1))];
  const from = element(isSpline ? 3 * key + 1 : key);
  if (interpolation === 'STEP' || key === times.length - 1 || time <= times[key]) return from;

  const span = times[key + 1] - times[key];
  const t = (time - times[key]) / span;
  if (isSpline) {
    const [leaving, arriving, to] = [2, 3, 4].map((i) => element(3 * key + i));
    const [eased, bulge] = [t * t * (3 - 2 * t), span * t * (1 - t)];
    return from.map((x, i) => x + eased * (to[i] - x) + bulge * ((1 - t) * leaving[i] - t * arriving[i]));
  }
  const to = element(key + 1);
  return path === 'rotation' ? [...quatd.slerp(from, to, t)] : from.map((x, i) => x + t * (to[i] - x));
}
