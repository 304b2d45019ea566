// For each operation, a range that holds its values over ranges of its arguments. As in shaders/formula/intervals.wgsl.

import { FUNCTIONS as F, HUGE, type Operation, TINY } from './functions.ts';

export type Interval = readonly [low: number, high: number];

/** Doubles round far below what single precision can show, so nothing here is rounded outward. */
const span = (a: number, b: number): Interval => (a < b ? [a, b] : [b, a]);
const hull = (a: Interval, b: Interval): Interval => [Math.min(a[0], b[0]), Math.max(a[1], b[1])];
const rising =
  (f: (x: number) => number) =>
  (a: Interval): Interval => [f(a[0]), f(a[1])];

/** For a function that is monotonic in each argument. */
const corners = (f: (x: number, y: number) => number, a: Interval, b: Interval): Interval =>
  hull(span(f(a[0], b[0]), f(a[0], b[1])), span(f(a[1], b[0]), f(a[1], b[1])));

const abs = (a: Interval): Interval => [Math.max(a[0], -a[1], 0), Math.max(-a[0], a[1])];

function div(a: Interval, b: Interval): Interval {
  if (b[0] >= 0 || b[1] <= -TINY) return corners(F.div, a, b);
  return a[0] === 0 && a[1] === 0 ? a : [-HUGE, HUGE];
}

/** The ends' values, and 1 or -1 if a crest or a trough lies between them. `crest` is in turns. */
function wave(f: (x: number) => number, crest: number, a: Interval): Interval {
  const reaches = (turn: number): boolean => Math.ceil(a[0] / (2 * Math.PI) - turn) <= a[1] / (2 * Math.PI) - turn;
  const ends = span(f(a[0]), f(a[1]));
  return [reaches(crest + 0.5) ? -1 : ends[0], reaches(crest) ? 1 : ends[1]];
}

/** Each side of 0 is monotonic by itself. */
function bySides(
  positive: (size: Interval) => Interval,
  negative: (size: Interval) => Interval,
  a: Interval,
): Interval {
  if (a[0] >= 0) return positive(a);
  const below = negative([Math.max(-a[1], 0), -a[0]]);
  return a[1] < 0 ? below : hull(below, positive([0, a[1]]));
}

const neg = (a: Interval): Interval => [-a[1], -a[0]];

function pow(a: Interval, b: Interval): Interval {
  const sizes = (size: Interval): Interval => corners(F.pow, size, b);
  const ofNegative = (size: Interval): Interval => {
    const [range, sign] = [sizes(size), F.pow(-1, b[0])];
    return b[0] === b[1] ? span(sign * range[0], sign * range[1]) : [-range[1], range[1]];
  };
  return bySides(sizes, ofNegative, a);
}

function spow(a: Interval, b: Interval): Interval {
  const sizes = (size: Interval): Interval => hull(corners(F.pow, size, b), corners(F.spow, size, b));
  return bySides(sizes, (size) => neg(sizes(size)), a);
}

function atan2(y: Interval, x: Interval): Interval {
  const meetsCut = x[0] <= 0 && y[0] <= 0 && y[1] >= 0;
  return meetsCut ? [y[0] < 0 ? -Math.PI : 0, Math.PI] : corners(F.atan2, y, x);
}

/** For a function whose slope is at most `steepest`, and whose values lie in `range`. */
function gentle(f: (x: number) => number, steepest: number, range: Interval) {
  return (a: Interval): Interval => {
    const [middle, reach] = [f((a[0] + a[1]) / 2), (steepest * (a[1] - a[0])) / 2];
    return [Math.max(middle - reach, range[0]), Math.min(middle + reach, range[1])];
  };
}

export const INTERVALS: Record<Operation, (a: Interval, b: Interval) => Interval> = {
  add: (a, b) => [F.add(a[0], b[0]), F.add(a[1], b[1])],
  sub: (a, b) => [F.sub(a[0], b[1]), F.sub(a[1], b[0])],
  mul: (a, b) => corners(F.mul, a, b),
  div,
  min: (a, b) => [Math.min(a[0], b[0]), Math.min(a[1], b[1])],
  max: (a, b) => [Math.max(a[0], b[0]), Math.max(a[1], b[1])],
  pow,
  spow,
  atan2,
  neg,
  abs,
  sign: rising(F.sign),
  floor: rising(F.floor),
  sqr: (a) => [F.sqr(abs(a)[0]), F.sqr(abs(a)[1])],
  sqrt: rising(F.sqrt),
  exp: rising(F.exp),
  ln: rising(F.ln),
  sin: (a) => wave(Math.sin, 0.25, a),
  cos: (a) => wave(Math.cos, 0, a),
  tanh: rising(F.tanh),
  sinc: gentle(F.sinc, 0.44, [-0.22, 1]),
  dsinc: gentle(F.dsinc, 0.34, [-0.44, 0.44]),
};
