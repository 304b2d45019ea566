// Which pixels show the objects that a setting names.

import type { Band } from '../../backend.ts';
import type { Vec2 } from '../../geometry/vec3.ts';
import { SELECTIONS } from '../../prepare/plan.ts';
import type { Frame } from '../../prepare/prepared.ts';
import { guideAt } from '../common/film.ts';
import { filmIndex } from '../common/view.ts';

export function selected(
  frame: Frame,
  band: Band,
  guides: Float64Array,
  selection: (typeof SELECTIONS)[number],
): (pixel: Vec2) => boolean {
  const bit = 1 << SELECTIONS.indexOf(selection);
  return (pixel) => ((frame.selections?.[guideAt(guides, filmIndex(frame, band, pixel)).id - 1] ?? 0) & bit) !== 0;
}
