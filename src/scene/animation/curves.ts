// Curves through points of any dimension, at rising times. There are at least two points.

export type Point = readonly number[];
/** Defined from the first time to the last. */
export type Curve = (time: number) => Point;

/** Each sweep at least halves the error of a spline's slopes. */
const SWEEPS = 60;

export const lerp = (a: Point, b: Point, share: number): Point => a.map((x, i) => x + (b[i] - x) * share);

/** The index of the last value that is not above `x`, but never the list's last. */
export function spanOf(rising: readonly number[], x: number): number {
  let [low, high] = [0, rising.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (rising[middle] <= x) low = middle;
    else high = middle;
  }
  return low;
}

export function linear(times: readonly number[], points: readonly Point[], between = lerp): Curve {
  return (time) => {
    const i = spanOf(times, time);
    return between(points[i], points[i + 1], (time - times[i]) / (times[i + 1] - times[i]));
  };
}

/**
 * The cubic spline whose acceleration is continuous. It starts and ends at rest, unless it is closed: then its last
 * point is its first times `closure`, and it runs through that smoothly too.
 */
export function spline(times: readonly number[], points: readonly Point[], closure = 0): Curve {
  const last = times.length - 1;
  const lengths = times.slice(1).map((time, i) => time - times[i]);
  const chords = lengths.map((length, i) => points[i].map((x, axis) => (points[i + 1][axis] - x) / length));
  const slopes = points.map((point) => point.map(() => 0));
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (let i = closure ? 0 : 1; i < last; i++) {
      const [before, sign] = i > 0 ? [i - 1, 1] : [last - 1, closure];
      const pull = (span: number, neighbour: number, axis: number): number =>
        3 * chords[span][axis] - slopes[neighbour][axis];
      const share = lengths[i] / (lengths[before] + lengths[i]);
      slopes[i] = slopes[i].map(
        (_, axis) => (share * sign * pull(before, before, axis) + (1 - share) * pull(i, i + 1, axis)) / 2,
      );
    }
    slopes[last] = slopes[0].map((slope) => closure * slope);
  }
  return (time) => {
    const i = spanOf(times, time);
    const s = (time - times[i]) / lengths[i];
    const bend = (axis: number): number =>
      (1 - s) * (slopes[i][axis] - chords[i][axis]) - s * (slopes[i + 1][axis] - chords[i][axis]);
    return lerp(points[i], points[i + 1], s).map((x, axis) => x + lengths[i] * s * (1 - s) * bend(axis));
  };
}

/** The cubic B-spline, by de Boor's method. Points and times are mirrored about each end, so it starts and ends on them. */
export function bspline(times: readonly number[], points: readonly Point[]): Curve {
  const last = times.length - 1;
  const knot = (i: number): number =>
    i < 0 ? 2 * times[0] - knot(-i) : i > last ? 2 * times[last] - knot(2 * last - i) : times[i];
  const control = (i: number): Point =>
    points[i] ?? (i < 0 ? lerp(points[1], points[0], 2) : lerp(points[last - 1], points[last], 2));
  return (time) => {
    const i = spanOf(times, time);
    let level = [i - 1, i, i + 1, i + 2].map(control);
    for (let reach = 3; reach > 0; reach--) {
      const shareAt = (first: number): number => (time - knot(first)) / (knot(first + reach) - knot(first));
      level = level.slice(1).map((point, k) => lerp(level[k], point, shareAt(i + 1 + k - reach)));
    }
    return level[0];
  };
}
