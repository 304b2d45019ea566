// From a track's keys to its value at any time.

import { InputError } from '../../errors.ts';
import { agreement, fromAngles, slerp, toAngles } from '../../geometry/quaternion.ts';
import { clamp } from '../../geometry/vec3.ts';
import { toLinear } from '../color.ts';
import type { FullTrack, KeyValue } from '../schema/animation.ts';
import { bspline, type Curve, lerp, linear, type Point, spanOf, spline } from './curves.ts';
import { atConstantSpeed, warpOf } from './warp.ts';

/** A `rotation` goes by quaternions. A `bounded` value never overshoots its keys, where it might not be allowed. */
export type ValueKind = 'rotation' | 'free' | 'bounded';

/** The most steps into which one turn between two keys is cut. */
const MOST_STEPS = 4096;

export function valuesOf(track: FullTrack, kind: ValueKind, at: string): (time: number) => KeyValue {
  const { keys, interpolation } = track;
  const times = keys.map(({ time }) => time);
  const early = times.findIndex((time, i) => time <= times[i - 1]);
  if (early > 0) {
    const reason = `must come after the key before, at ${times[early - 1]}, not at ${times[early]}`;
    throw new InputError(reason, { at: `${at}.keys[${early}].time` });
  }
  const warp = warpOf(track);
  if (interpolation === 'step' || keys.length === 1) {
    const endless = [...times, Infinity];
    return (time) => keys[spanOf(endless, warp(time))].value;
  }

  const points = pointsOf(keys, at);
  const curve = kind === 'rotation' ? turning(track, times, points) : through(track, times, points);
  const limits = points[0].map((_, axis) =>
    [Math.min, Math.max].map((extreme) => points.reduce((x, point) => extreme(x, point[axis]), points[0][axis])),
  );
  const isNumber = keys.every(({ value }) => typeof value === 'number');
  return (time) => {
    const point = curve(warp(time)).map((x, axis) =>
      kind === 'bounded' ? clamp(x, limits[axis][0], limits[axis][1]) : x,
    );
    return isNumber ? point[0] : point;
  };
}

/** One number stands for as many as the other keys have, as in a grey or an even scale. */
function pointsOf(keys: FullTrack['keys'], at: string): Point[] {
  const points = keys.map(({ value }, index): Point => {
    if (typeof value === 'string' && /^#[0-9a-f]{6}$/i.test(value)) return toLinear(value);
    if (typeof value === 'number' || typeof value === 'object') return [value].flat();
    throw new InputError(`${JSON.stringify(value)} has no values in between; use "interpolation": "step"`, {
      at: `${at}.keys[${index}].value`,
    });
  });
  const size = points.find(({ length }) => length !== 1)?.length ?? 1;
  return points.map((point, index) => {
    if (point.length === 1 || point.length === size)
      return Array.from({ length: size }, (_, axis) => point[axis] ?? point[0]);
    throw new InputError(`must have ${size} numbers, like the keys before`, { at: `${at}.keys[${index}].value` });
  });
}

function through(track: FullTrack, times: readonly number[], points: readonly Point[], between = lerp): Curve {
  const endsAt = (sign: number): boolean =>
    points[0].every((x, axis) => Math.abs(sign * x - points[points.length - 1][axis]) < 1e-9);
  // A quaternion and its negative are one rotation.
  const closure = track.loop === true ? ((between === slerp ? [1, -1] : [1]).find(endsAt) ?? 0) : 0;
  const curve =
    track.interpolation === 'spline'
      ? spline(times, points, closure)
      : track.interpolation === 'bspline'
        ? bspline(times, points)
        : linear(times, points, between);
  return track.constantSpeed ? atConstantSpeed(curve, times) : curve;
}

/** Takes the shorter way between two keys, unless an angle changes by a whole turn or more. That is followed as written. */
function turning(track: FullTrack, times: readonly number[], angles: readonly Point[]): Curve {
  const stops = angles.flatMap((from, i) => {
    const to = angles[i + 1] ?? from;
    const sweep = Math.max(...from.map((angle, axis) => Math.abs(to[axis] - angle)));
    const steps = sweep < 360 ? 1 : Math.min(Math.ceil(sweep / 30), MOST_STEPS);
    const timed = [
      [times[i], ...from],
      [times[i + 1] ?? times[i], ...to],
    ];
    return Array.from({ length: steps }, (_, step) => lerp(timed[0], timed[1], step / steps));
  });
  const turns = stops.map((stop) => fromAngles(stop.slice(1)));
  for (let i = 1; i < turns.length; i++) if (agreement(turns[i - 1], turns[i]) < 0) turns[i] = turns[i].map((x) => -x);
  const curve = through(
    track,
    stops.map(([time]) => time),
    turns,
    slerp,
  );
  // At a key the angles are those written, so that right angles stay exact.
  const isOnKeys = track.interpolation !== 'bspline' && !track.constantSpeed;
  return (time) => (isOnKeys && angles[times.indexOf(time)]) || toAngles(curve(time));
}
