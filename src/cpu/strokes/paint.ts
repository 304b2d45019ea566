// Lays each pixel's stroke over the film.

import { lerp } from '../common/math.ts';
import type { Mark } from './mark.ts';

export function paint(marks: Map<number, Mark>, film: Float64Array): void {
  for (const [index, { segment, touch }] of marks) {
    const [red, green, blue, alpha] = segment.start.color.map((value, i) =>
      lerp(value, segment.end.color[i], touch.share),
    );
    for (const [channel, value] of [red, green, blue, 1].entries()) {
      film[4 * index + channel] = lerp(film[4 * index + channel], value, touch.coverage * alpha);
    }
  }
}
