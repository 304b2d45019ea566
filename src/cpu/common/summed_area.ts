// The mean of a picture over a rectangle, at one cost whatever its size. See image/summed-area.ts.

import { clamp, type Vec2 } from '../../geometry/vec3.ts';
import { SUM_UNIT } from '../../image/summed-area.ts';
import type { PreparedTexture } from '../../prepare/prepared.ts';
import { sizeOf, type Texel, type Wraps, withinPicture } from './texture.ts';

/** The sums wrap at 32 bits, so a wider box is read from a smaller copy's table. */
const WIDEST_BOX = 250;

/** A stretch of whole texels on one axis, and how much it counts. */
type Run = [start: number, end: number, share: number];

function spanOf(low: number, high: number, size: number, weight: number): Run[] {
  const [first, last] = [low, high].map((x) => clamp(Math.floor(x), 0, size - 1));
  return [
    [first, last, weight],
    [first, first + 1, weight * (first - low)],
    [last, last + 1, weight * (high - last)],
  ];
}

/** The part of a box's side that lies on the picture, and the part that sticks out, where the wrap puts it. */
function partsOf(middle: number, width: number, size: number, wrap: Wraps[0]): Run[] {
  const inner = spanOf(Math.max(middle - width / 2, 0), Math.min(middle + width / 2, size), size, 1);
  const over = width / 2 - Math.min(middle, size - middle);
  if (over <= 0) return inner;
  const [reach, weight] = wrap === 'clamp' ? [1, over] : [over, 1];
  const start = 2 * middle < size !== (wrap === 'repeat') ? 0 : size - reach;
  return [...inner, ...spanOf(start, start + reach, size, weight)];
}

/** `across` and `down` are in texels. A box of one texel is the bilinear filter. */
export function summedArea(tables: PreparedTexture, uv: Vec2, wraps: Wraps, across: Vec2, down: Vec2): Texel {
  const full = sizeOf(tables, 0);
  const footprint = full.map((most, axis) => Math.min(Math.hypot(across[axis], down[axis]), most));
  const index = Math.abs(Math.ceil(Math.log2(Math.max(Math.max(...footprint) / WIDEST_BOX, 1)) - 0.001));
  const size = sizeOf(tables, index);
  const width = footprint.map((side, axis) => Math.max((side * size[axis]) / full[axis], 1));
  const [columns, rows] = size.map((side, axis) =>
    partsOf(withinPicture(uv[axis], wraps[axis]) * side, width[axis], side, wraps[axis]),
  );

  const mean = (channel: number): number => {
    const sumBefore = (x: number, y: number): number =>
      x && y && tables.levels[index][4 * ((y - 1) * size[0] + x - 1) + channel];
    let sum = 0;
    for (const [top, bottom, tall] of rows) {
      for (const [left, right, wide] of columns) {
        const box = sumBefore(right, bottom) - sumBefore(left, bottom) - sumBefore(right, top) + sumBefore(left, top);
        sum += wide * tall * (box >>> 0);
      }
    }
    return Math.max(sum, 0) / (SUM_UNIT * width[0] * width[1]);
  };
  return [mean(0), mean(1), mean(2), mean(3)];
}
