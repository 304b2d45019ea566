// The roots of a formula along a ray. Intervals prove stretches empty, or prove that the formula only rises or only
// falls there; then a change of sign is one root, and Newton's method finds it.

import { intervalsOf, valuesOf } from '../../formula/code.ts';
import { INTERVALS, type Interval } from '../../formula/intervals.ts';
import { centreOf } from '../../geometry/bounds.ts';
import type { Implicit } from '../../geometry/exact.ts';
import { addScaled, distance, dot, length, scale, sub, type Vec3 } from '../../geometry/vec3.ts';
import type { Ray } from '../common/view.ts';

/** The shortest stretch, as a share of the box's diagonal. It doubles with every few dozen tried, which bounds the work. */
const SHORTEST = 2 ** -14;
const TRIES_PER_DOUBLING = 48;
const MOST_ITERATIONS = 40;

/** In order. At `front` the ray enters. */
export function* rootsOf(
  surface: Implicit,
  whole: Ray,
  near: number,
  far: number,
): Generator<{ t: number; point: Vec3; front: boolean }> {
  const { program, parameters, bounds } = surface;
  const speed = length(whole.direction);
  const direction = scale(whole.direction, 1 / speed);
  const start = dot(sub(centreOf(bounds), whole.origin), direction);
  const pointAt = (t: number): Vec3 => addScaled(whole.origin, direction, start + t);
  const valueAt = (t: number): number => valuesOf(program)(pointAt(t), parameters)[0];

  let [from, end] = [near * speed - start, far * speed - start];
  for (const [axis, origin] of pointAt(0).entries()) {
    const slope = Math.abs(direction[axis]) < 1e-12 ? 1e-12 : direction[axis];
    const sides = [(bounds.min[axis] - origin) / slope, (bounds.max[axis] - origin) / slope];
    [from, end] = [Math.max(from, Math.min(...sides)), Math.min(end, Math.max(...sides))];
  }

  const size = distance(bounds.min, bounds.max);
  for (let tries = 0, stride = size / 8, before = valueAt(from); from < end; tries++) {
    const to = Math.min(from + stride, end);
    const [a, b, after] = [pointAt(from), pointAt(to), valueAt(to)];
    const [range, ...gradient] = intervalsOf(program)(
      a.map((x, axis): Interval => [Math.min(x, b[axis]), Math.max(x, b[axis])]),
      parameters,
    );
    const slopes = gradient
      .map((each, axis) => INTERVALS.mul(each, [direction[axis], direction[axis]]))
      .reduce((x, y) => INTERVALS.add(x, y));
    // From both ends, the steepest slopes cannot reach zero between them.
    const isClear =
      range[0] > 0 || range[1] < 0 || Math.abs(before + after) > 1.001 * Math.max(-slopes[0], slopes[1]) * (to - from);
    const isDecided =
      isClear ||
      slopes[0] > 0 ||
      slopes[1] < 0 ||
      stride <= SHORTEST * size * 2 ** Math.floor(tries / TRIES_PER_DOUBLING);
    stride *= isDecided ? 1.5 : 0.5;
    if (!isDecided) continue;
    if (before < 0 !== after < 0) {
      const t = rootBetween(surface, { origin: pointAt(0), direction }, from, to, before < 0);
      yield { t: (start + t) / speed, point: pointAt(t), front: after < 0 };
    }
    [from, before] = [to, after];
  }
}

/** A step that would leave the two ends is a halving instead. */
function rootBetween(
  { program, parameters }: Implicit,
  { origin, direction }: Ray,
  from: number,
  to: number,
  rises: boolean,
): number {
  let [low, high, t] = [from, to, (from + to) / 2];
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const [value, x, y, z] = valuesOf(program)(addScaled(origin, direction, t), parameters);
    if (value < 0 === rises) low = t;
    else high = t;
    const newton = t - value / dot([x, y, z], direction);
    const next = newton >= low && newton <= high ? newton : (low + high) / 2;
    if (Math.abs(next - t) <= 1e-9 * (to - from)) return next;
    t = next;
  }
  return t;
}
