// Each pixel takes one stroke: the one that covers most of it, then the nearest, then the first.

import type { Band } from '../../backend.ts';
import type { Vec2 } from '../../geometry/vec3.ts';
import { hidesStrokes } from '../../prepare/plan.ts';
import type { Frame } from '../../prepare/prepared.ts';
import { COVERAGE_RANKS, lineFilterOf } from '../../prepare/strokes.ts';
import { guideAt } from '../common/film.ts';
import { filmIndex } from '../common/view.ts';
import { type Segment, segmentOf } from './segment.ts';
import { type Touch, touchAt } from './touch.ts';

export interface Mark {
  readonly rank: number;
  readonly segment: Segment;
  readonly touch: Touch;
}

const float = new Float32Array(1);
const bits = new Uint32Array(float.buffer);

/** Depth counts to 18 bits, so that strokes that meet are tied there. */
function rankOf({ coverage, depth }: Touch): number {
  float[0] = Math.max(depth, 1e-30);
  return Math.floor(coverage * COVERAGE_RANKS + 0.25) * 2 ** 26 - (bits[0] >> 5);
}

/** By `filmIndex`. */
export function mark(frame: Frame, band: Band, guides: Float64Array): Map<number, Mark> {
  const { size } = frame.settings;
  const filter = lineFilterOf(frame.settings);
  const hidden = hidesStrokes(frame);
  const marks = new Map<number, Mark>();
  for (const instance of frame.strokes.instances) {
    for (let stroke = 0; 2 * stroke < frame.strokes.meshes[instance.mesh].ends.length; stroke++) {
      const segment = segmentOf(frame, instance, stroke);
      if (!segment) continue;
      for (const pixel of pixelsNear(segment, size, band)) {
        const touch = touchAt(segment, [pixel[0] + (1 - size[0]) / 2, pixel[1] + (1 - size[1]) / 2], filter);
        const index = filmIndex(frame, band, pixel);
        if (touch.coverage <= 1e-5 || (hidden && isHidden(touch, guides, index))) continue;
        const rank = rankOf(touch);
        if (rank > (marks.get(index)?.rank ?? -Infinity)) marks.set(index, { rank, segment, touch });
      }
    }
  }
  return marks;
}

/** A line on a surface lies behind the surface's point at the pixel's centre by as much as the slope allows. */
function isHidden(touch: Touch, guides: Float64Array, index: number): boolean {
  const { id, depth, slope } = guideAt(guides, index);
  return id !== 0 && touch.depth > depth * (1 + 1e-6) + slope * (touch.distance + 0.5);
}

function* pixelsNear({ start, end, width }: Segment, size: Vec2, band: Band): Generator<Vec2> {
  const [[x0, y0], [x1, y1]] = [start, end].map(({ point }) => point.map((x, axis) => x + (size[axis] - 1) / 2));
  const reach = Math.SQRT2 * (width / 2 + 1);
  const bottom = Math.min(Math.max(y0, y1) + reach, band.top + band.height - 1);
  for (let y = Math.max(Math.ceil(Math.min(y0, y1) - reach), band.top); y <= bottom; y++) {
    // The part of the segment that lies within reach of this row.
    const shares = y0 === y1 ? [0, 1] : [-reach, reach].map((step) => (y + step - y0) / (y1 - y0));
    const xs = shares.map((share) => x0 + (x1 - x0) * Math.min(Math.max(share, 0), 1));
    const right = Math.min(Math.max(...xs) + reach, size[0] - 1);
    for (let x = Math.max(Math.ceil(Math.min(...xs) - reach), 0); x <= right; x++) yield [x, y];
  }
}
