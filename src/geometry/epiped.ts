// The parallelepiped around one cell of a parametric surface, from the mean-value theorem: every point of the cell is
// its middle plus a step whose derivatives lie in the intervals that they take over the cell.

import type { Interval } from '../formula/intervals.ts';
import type { Sheet } from './sheet.ts';
import {
  add,
  addScaled,
  cross,
  dot,
  length,
  map,
  normalize,
  scale,
  sub,
  type Vec2,
  type Vec3,
  vec3At,
} from './vec3.ts';

/** The points centre + x·axes[0] + y·axes[1] + z·axes[2], for (x, y, z) within `spans`. */
export interface Epiped {
  readonly centre: Vec3;
  readonly axes: readonly Vec3[];
  /** Each gives a point's coordinate along one axis. */
  readonly duals: readonly Vec3[];
  readonly spans: readonly Interval[];
}

export interface Cell {
  /** Shares of the ranges of u and v. */
  readonly s: Interval;
  readonly t: Interval;
  readonly epiped: Epiped;
  /** How far the surface may stray from its tangent plane's image of the cell. */
  readonly error: number;
  /** It is so nearly a parallelogram that Newton's method is sure of it. A pole or a crease never is. */
  readonly regular: boolean;
  /** The parameter to halve first: 0 for u, 1 for v. */
  readonly cut: number;
  /** The intervals say nothing, so the bounds come from samples. */
  readonly sampled: boolean;
}

/** In a regular cell, the most that the derivatives may stray along the surface, and tilt off it, as shares of themselves. */
const MOST_STRAY = 0.7;
const MOST_TILT = 0.5;
/** Covers single precision, as a share of the surface's size and of its distance from the origin. */
const PADDING = 4e-6;

export const middleOf = ([low, high]: Interval): number => (low + high) / 2;
export const radiusOf = ([low, high]: Interval): number => (high - low) / 2;

export function cellOf(sheet: Sheet, s: Interval, t: Interval): Cell {
  const halves = [s, t].map((shares, axis) => radiusOf(shares) * (sheet.ranges[axis][1] - sheet.ranges[axis][0]));
  const [middle, ranges] = [sheet.at(middleOf(s), middleOf(t)), sheet.over(s, t)];
  const centre = vec3At(middle, 0);
  const sides = [0, 1].map((axis) => scale(vec3At(middle, 1 + axis), halves[axis]));
  /** Boxes, as a middle and radii, of the point less the centre, and of each half side less its value at the centre. */
  const [place, ...strays] = [centre, ...sides].map((known, i) => {
    const factor = i === 0 ? 1 : halves[i - 1];
    const boxed = (measure: typeof middleOf): Vec3 => map([0, 1, 2], (axis) => factor * measure(ranges[3 * i + axis]));
    return { middle: sub(boxed(middleOf), known), radii: boxed(radiusOf) };
  });
  const reach = ({ middle, radii }: typeof place, dual: Vec3): number =>
    Math.abs(dot(middle, dual)) + dot(radii, map(dual, Math.abs));

  const lengths = sides.map(length);
  const sine = length(cross(normalize(sides[0]), normalize(sides[1])));
  const isSound = sine > 0.02 && Math.min(...lengths) > 1e-7 * sheet.size && Math.max(...lengths) < 1e3 * sheet.size;
  const axes = isSound
    ? [...sides, normalize(cross(sides[0], sides[1]))]
    : squareAxes(sides[Number(lengths[1] > lengths[0])]);
  const duals = dualsOf(axes);
  const sampled = length(place.radii) > 1e3 * sheet.size;
  const padding = PADDING * (sheet.size + length(centre));
  const spans = duals.map((dual): Interval => {
    const meanValue = sides.reduce((sum, side, i) => sum + Math.abs(dot(side, dual)) + reach(strays[i], dual), 0);
    const half =
      (sampled ? sampledReach(sheet, s, t, centre, dual) : Math.min(meanValue, reach(place, dual))) +
      padding * length(dual);
    return [-half, half];
  });

  const errors = strays.map(({ middle, radii }) => length(add(map(middle, Math.abs), radii)));
  const stray = Math.max(...[0, 1].map((axis) => reach(strays[0], duals[axis]) + reach(strays[1], duals[axis])));
  const tilt = Math.max(...strays.map((box, i) => reach(box, duals[2]) / (lengths[i] * sine)));
  const error = Math.min(errors[0] + errors[1], sampled ? Infinity : length(place.radii));
  const regular = isSound && stray < MOST_STRAY && tilt < MOST_TILT;
  return {
    s,
    t,
    epiped: { centre, axes, duals, spans },
    error,
    regular,
    sampled,
    cut: cutOf(lengths, errors, [s, t], sheet.size),
  };
}

function cutOf(
  lengths: readonly number[],
  errors: readonly number[],
  shares: readonly Interval[],
  size: number,
): number {
  // Where neither derivative is bounded, nothing tells them apart.
  if (Math.min(...errors) > 1e3 * size) return Number(radiusOf(shares[1]) > radiusOf(shares[0]));
  // A thin wedge at a pole only gets thinner if it is cut lengthwise.
  const longer = Number(lengths[1] > lengths[0]);
  const isWedge = errors[longer] < 0.25 * lengths[longer] && errors[1 - longer] > 0.5 * lengths[1 - longer];
  return isWedge && lengths[longer] > 4 * lengths[1 - longer] && errors[1 - longer] < 3 * lengths[1 - longer]
    ? longer
    : Number(errors[1] > errors[0]);
}

function sampledReach(sheet: Sheet, s: Interval, t: Interval, centre: Vec3, dual: Vec3): number {
  const at = ([low, high]: Interval, step: number): number => low + ((high - low) * step) / 4;
  const points = Array.from({ length: 25 }, (_, i) => sheet.pointAt(at(s, i % 5), at(t, Math.floor(i / 5))));
  return 1.5 * Math.max(...points.map((point) => Math.abs(dot(sub(point, centre), dual))));
}

function squareAxes(longest: Vec3): Vec3[] {
  const first = length(longest) > 0 ? normalize(longest) : ([1, 0, 0] as const);
  const second = normalize(cross(first, Math.abs(first[0]) < 0.6 ? [1, 0, 0] : [0, 1, 0]));
  return [first, second, cross(first, second)];
}

function dualsOf([a, b, c]: readonly Vec3[]): Vec3[] {
  return [cross(b, c), cross(c, a), cross(a, b)].map((dual) => scale(dual, 1 / dot(a, cross(b, c))));
}

/** The same axes, drawn in to what two smaller ones hold, which is far less than a wide cell's intervals allow. */
export function tightened(outer: Epiped, parts: readonly Epiped[], trustsOuter: boolean): Epiped {
  const corners = parts.flatMap(cornersOfEpiped);
  const spans = outer.duals.map((dual, axis): Vec2 => {
    const along = corners.map((corner) => dot(sub(corner, outer.centre), dual));
    const [low, high] = trustsOuter ? outer.spans[axis] : [-Infinity, Infinity];
    return [Math.max(Math.min(...along), low), Math.min(Math.max(...along), high)];
  });
  return { ...outer, spans };
}

/** A corner's bits are its ends of the three spans. */
export function cornersOfEpiped({ centre, axes, spans }: Epiped): Vec3[] {
  return Array.from({ length: 8 }, (_, corner) =>
    axes.reduce((point, axis, i) => addScaled(point, axis, spans[i][(corner >> i) & 1]), centre),
  );
}
