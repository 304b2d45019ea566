// The parallelepiped around one cell of a parametric surface, from the mean-value theorem: every point of the cell is
// its middle plus a step whose derivatives lie in the intervals that they take over the cell.

import type { Interval } from '../formula/intervals.ts';
import type { Bounds } from './bounds.ts';
import type { Sheet } from './sheet.ts';
import { add, addScaled, cross, dot, length, normalize, scale, sub, type Vec3, vec3At, ZERO } from './vec3.ts';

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

export const middleOf = (range: Interval): number => (range[0] + range[1]) / 2;
export const radiusOf = (range: Interval): number => (range[1] - range[0]) / 2;

/** All that a vector may be. */
interface Box {
  readonly middle: Vec3;
  readonly radii: Vec3;
}

/** Three of the ranges, times `factor`, less what is `known` of them at the cell's middle. */
function boxOf(ranges: readonly Interval[], first: number, factor: number, known: Vec3): Box {
  const x = ranges[first];
  const y = ranges[first + 1];
  const z = ranges[first + 2];
  return {
    middle: [factor * middleOf(x) - known[0], factor * middleOf(y) - known[1], factor * middleOf(z) - known[2]],
    radii: [factor * radiusOf(x), factor * radiusOf(y), factor * radiusOf(z)],
  };
}

const sizesOf = (a: Vec3): Vec3 => [Math.abs(a[0]), Math.abs(a[1]), Math.abs(a[2])];
const reach = ({ middle, radii }: Box, dual: Vec3): number => Math.abs(dot(middle, dual)) + dot(radii, sizesOf(dual));
const longestIn = ({ middle, radii }: Box): number => length(add(sizesOf(middle), radii));

export function cellOf(sheet: Sheet, s: Interval, t: Interval): Cell {
  const { size } = sheet;
  const halfU = 2 * radiusOf(s) * radiusOf(sheet.ranges[0]);
  const halfV = 2 * radiusOf(t) * radiusOf(sheet.ranges[1]);
  const middle = sheet.at(middleOf(s), middleOf(t));
  const centre = vec3At(middle, 0);
  const sideU = scale(vec3At(middle, 1), halfU);
  const sideV = scale(vec3At(middle, 2), halfV);
  const ranges = sheet.over(s, t);
  const place = boxOf(ranges, 0, 1, centre);
  const strayU = boxOf(ranges, 3, halfU, sideU);
  const strayV = boxOf(ranges, 6, halfV, sideV);

  const lengths = [length(sideU), length(sideV)];
  const across = cross(normalize(sideU), normalize(sideV));
  const sine = length(across);
  const isSound = sine > 0.02 && Math.min(...lengths) > 1e-7 * size && Math.max(...lengths) < 1e3 * size;
  const axes = isSound ? [sideU, sideV, normalize(across)] : squareAxes(lengths[1] > lengths[0] ? sideV : sideU);
  const duals = dualsOf(axes[0], axes[1], axes[2]);
  const sampled = length(place.radii) > 1e3 * size;
  const padding = PADDING * (size + length(centre));
  const strays = duals.map((dual) => reach(strayU, dual) + reach(strayV, dual));
  const spans = duals.map((dual, axis): Interval => {
    const meanValue = Math.abs(dot(sideU, dual)) + Math.abs(dot(sideV, dual)) + strays[axis];
    const half =
      (sampled ? sampledReach(sheet, s, t, centre, dual) : Math.min(meanValue, reach(place, dual))) +
      padding * length(dual);
    return [-half, half];
  });

  const errors = [longestIn(strayU), longestIn(strayV)];
  const tilt = Math.max(reach(strayU, duals[2]) / lengths[0], reach(strayV, duals[2]) / lengths[1]) / sine;
  return {
    s,
    t,
    epiped: { centre, axes, duals, spans },
    error: Math.min(errors[0] + errors[1], sampled ? Infinity : length(place.radii)),
    regular: isSound && Math.max(strays[0], strays[1]) < MOST_STRAY && tilt < MOST_TILT,
    sampled,
    cut: cutOf(lengths, errors, [s, t], size),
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

function dualsOf(a: Vec3, b: Vec3, c: Vec3): Vec3[] {
  const inverse = 1 / dot(a, cross(b, c));
  return [scale(cross(b, c), inverse), scale(cross(c, a), inverse), scale(cross(a, b), inverse)];
}

/** The values of (point - from)·direction over its points. */
function extentOf({ centre, axes, spans }: Epiped, from: Vec3, direction: Vec3): Interval {
  let middle = dot(sub(centre, from), direction);
  let radius = 0;
  for (let axis = 0; axis < 3; axis++) {
    const rate = dot(axes[axis], direction);
    middle += rate * middleOf(spans[axis]);
    radius += Math.abs(rate) * radiusOf(spans[axis]);
  }
  return [middle - radius, middle + radius];
}

export function boundsOfEpiped(epiped: Epiped): Bounds {
  const x = extentOf(epiped, ZERO, [1, 0, 0]);
  const y = extentOf(epiped, ZERO, [0, 1, 0]);
  const z = extentOf(epiped, ZERO, [0, 0, 1]);
  return { min: [x[0], y[0], z[0]], max: [x[1], y[1], z[1]] };
}

/** The same axes, drawn in to what two smaller ones hold, which is far less than a wide cell's intervals allow. */
export function tightened(outer: Epiped, parts: readonly Epiped[], trustsOuter: boolean): Epiped {
  const { centre, axes, duals } = outer;
  const spans = duals.map((dual, axis): Interval => {
    const a = extentOf(parts[0], centre, dual);
    const b = extentOf(parts[1], centre, dual);
    const limit = trustsOuter ? outer.spans[axis] : [-Infinity, Infinity];
    return [Math.max(Math.min(a[0], b[0]), limit[0]), Math.min(Math.max(a[1], b[1]), limit[1])];
  });
  return { centre, axes, duals, spans };
}

/** A corner's bits are its ends of the three spans. */
export function cornersOfEpiped({ centre, axes, spans }: Epiped): Vec3[] {
  return Array.from({ length: 8 }, (_, corner) =>
    axes.reduce((point, axis, i) => addScaled(point, axis, spans[i][(corner >> i) & 1]), centre),
  );
}
