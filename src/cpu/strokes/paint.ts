// Lays each pixel's stroke over the film.

import { mix } from '../../geometry/vec3.ts';
import { cueColorOf } from '../../prepare/effects.ts';
import type { Frame } from '../../prepare/prepared.ts';
import { lerp } from '../common/math.ts';
import { cueShare } from '../common/view.ts';
import type { Mark } from './mark.ts';

export function paint(frame: Frame, marks: Map<number, Mark>, film: Float64Array): void {
  const cueColor = cueColorOf(frame);
  for (const [index, { segment, touch }] of marks) {
    const [red, green, blue, alpha] = segment.start.color.map((value, i) =>
      lerp(value, segment.end.color[i], touch.share),
    );
    const color = mix([red, green, blue], cueColor, cueShare(frame, touch.depth));
    for (const [channel, value] of [...color, 1].entries()) {
      film[4 * index + channel] = lerp(film[4 * index + channel], value, touch.coverage * alpha);
    }
  }
}
