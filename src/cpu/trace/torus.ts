// A ray against a torus. The roots of its quartic's second derivative part those of the first, which part its own.

import { clamp, dot } from '../../geometry/vec3.ts';
import type { Ray } from '../common/view.ts';

const HALVINGS = 44;

/** The ends of each stretch inside. The ray starts at its point nearest the centre, and has a direction of unit length. */
export function torusSpans({ origin: o, direction: d }: Ray, tube: number, enter: number, leave: number): number[] {
  // A quarter of the quartic's derivative is t³ + p·t + q.
  const p = dot(o, o) + 1 - tube * tube - 2 * (d[0] * d[0] + d[2] * d[2]);
  const q = -2 * (o[0] * d[0] + o[2] * d[2]);
  const bend = Math.sqrt(Math.max(-p / 3, 0));
  const bends = [enter, clamp(-bend, enter, leave), clamp(bend, enter, leave), leave];
  const turns = [1, -1, 1].map((rises, i) => bisect(bends[i], bends[i + 1], (t) => rises * ((t * t + p) * t + q) > 0));

  const isInside = (t: number): boolean =>
    (Math.sqrt((o[0] + t * d[0]) ** 2 + (o[2] + t * d[2]) ** 2) - 1) ** 2 + (o[1] + t * d[1]) ** 2 < tube * tube;
  const fences = [enter, ...turns, leave];
  return [0, 1, 2, 3].flatMap((i) => {
    const ends = isInside(fences[i + 1]);
    return isInside(fences[i]) === ends ? [] : [bisect(fences[i], fences[i + 1], (t) => isInside(t) === ends)];
  });
}

function bisect(start: number, end: number, isPast: (t: number) => boolean): number {
  let [low, high] = [start, end];
  for (let i = 0; i < HALVINGS; i++) {
    const middle = (low + high) / 2;
    if (isPast(middle)) high = middle;
    else low = middle;
  }
  return (low + high) / 2;
}
