// Flips bits of the chosen objects' display bytes, which changes any colour plainly and undoes itself.

import type { Band } from '../../backend.ts';
import { HIGHLIGHT_BITS } from '../../prepare/effects.ts';
import type { Frame } from '../../prepare/prepared.ts';
import { filmIndex, pixelsOf } from '../common/view.ts';
import { selected } from './selection.ts';

export function highlight(frame: Frame, band: Band, guides: Float64Array, bytes: Uint8ClampedArray): void {
  const isSelected = selected(frame, band, guides, 'highlight');
  for (const pixel of pixelsOf(frame, band)) {
    if (!isSelected(pixel)) continue;
    for (let channel = 0; channel < 3; channel++) bytes[4 * filmIndex(frame, band, pixel) + channel] ^= HIGHLIGHT_BITS;
  }
}
