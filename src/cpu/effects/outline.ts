// Outlines the union of the chosen objects: the pixels that eroding it would take away.

import type { Band } from '../../backend.ts';
import type { Frame } from '../../prepare/prepared.ts';
import { toLinear } from '../../scene/color.ts';
import { filmIndex, inBand, pixelsAround, pixelsOf } from '../common/view.ts';
import { selected } from './selection.ts';

export function outline(frame: Frame, band: Band, guides: Float64Array, film: Float64Array): void {
  const { outlineColor, outlineWidth: width } = frame.settings;
  const isSelected = selected(frame, band, guides, 'outline');
  const disk = pixelsAround([0, 0], width).filter(([x, y]) => x * x + y * y <= width * width);
  for (const [x, y] of pixelsOf(frame, band)) {
    if (!isSelected([x, y])) continue;
    const erodes = disk.some(
      ([right, down]) => inBand(frame, band, [x + right, y + down]) && !isSelected([x + right, y + down]),
    );
    if (erodes) film.set([...toLinear(outlineColor), 1], 4 * filmIndex(frame, band, [x, y]));
  }
}
