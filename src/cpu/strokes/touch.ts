// How much of a pixel a segment covers.

import type { Vec2 } from '../../geometry/vec3.ts';
import type { lineFilterOf } from '../../prepare/strokes.ts';
import { lerp, saturate } from '../common/math.ts';
import type { Segment } from './segment.ts';

type LineFilter = ReturnType<typeof lineFilterOf>;

export interface Touch {
  readonly coverage: number;
  /** From the pixel's centre to the segment's nearest point, in pixels. */
  readonly distance: number;
  /** How far along the segment that point lies in space, from 0 to 1. */
  readonly share: number;
  readonly depth: number;
}

export function touchAt({ start, end, width, isPoint }: Segment, point: Vec2, filter: LineFilter): Touch {
  const whole: Vec2 = [end.point[0] - start.point[0], end.point[1] - start.point[1]];
  const offset: Vec2 = [point[0] - start.point[0], point[1] - start.point[1]];
  const sizeSquared = whole[0] * whole[0] + whole[1] * whole[1];
  const onScreen = saturate((offset[0] * whole[0] + offset[1] * whole[1]) / Math.max(sizeSquared, 1e-12));
  const share = (onScreen * start.w) / lerp(end.w, start.w, onScreen);
  return {
    coverage: isPoint ? pointCoverage(offset, width) : lineCoverage(offset, whole, width, filter),
    distance: Math.hypot(offset[0] - onScreen * whole[0], offset[1] - onScreen * whole[1]),
    share,
    depth: lerp(start.depth, end.depth, share),
  };
}

/** Points cover whole pixels, so that the nearest of a cloud hides the rest. Large ones are round. */
function pointCoverage(offset: Vec2, size: number): number {
  const half = Math.max(size, 1) / 2;
  return Number(offset.every((x) => x >= -half && x < half) && (size <= 3 || Math.hypot(...offset) <= half));
}

/** A rectangle with square caps, seen through the filter. */
function lineCoverage(offset: Vec2, whole: Vec2, width: number, filter: LineFilter): number {
  if (filter === 'none') return Number(isOnLine(offset, whole, width));
  const size = Math.hypot(...whole);
  const along: Vec2 = size > 1e-3 ? [whole[0] / size, whole[1] / size] : [1, 0];
  const beyond = filter === 'box' ? (distance: number) => beyondInSquare(distance, along) : beyondInCone;
  const bandCoverage = (distance: number, breadth: number): number => {
    const near = Math.abs(distance) - breadth / 2;
    return (near < 0 ? 1 - beyond(-near) : beyond(near)) - beyond(near + breadth);
  };
  const lengthwise = bandCoverage(offset[0] * along[0] + offset[1] * along[1] - size / 2, size + width);
  return lengthwise * bandCoverage(offset[1] * along[0] - offset[0] * along[1], width);
}

/** Bresenham's pixels: in each column, or each row of a steep line, the nearest. */
function isOnLine([x, y]: Vec2, [runX, runY]: Vec2, width: number): boolean {
  if (Math.abs(runY) > Math.abs(runX)) return isOnLine([y, x], [runY, runX], width);
  const span = Math.max(Math.abs(runX), 2 ** -10);
  const across = 2 * (y * span - x * runY * Math.sign(runX));
  const reach = Math.max(width, 1) * span;
  return across >= -reach && across < reach && x >= Math.min(runX, 0) - 0.5 && x < Math.max(runX, 0) + 0.5;
}

/** The share of a square pixel that lies past a straight edge at this distance from its centre. */
function beyondInSquare(distance: number, [x, y]: Vec2): number {
  const [wide, narrow] = [Math.max(Math.abs(x), Math.abs(y)), Math.min(Math.abs(x), Math.abs(y))];
  const corner = Math.min(Math.max((wide + narrow) / 2 - distance, 0), narrow);
  return ((corner * corner) / Math.max(2 * narrow, 1e-9) + Math.max((wide - narrow) / 2 - distance, 0)) / wide;
}

/** The same for Gupta and Sproull's cone, whose radius is a pixel. */
function beyondInCone(distance: number): number {
  const t = Math.min(Math.max(distance, 1e-9), 1);
  const chord = Math.sqrt(1 - t * t);
  return (Math.acos(t) - 2 * t * chord + t ** 3 * Math.log((1 + chord) / t)) / Math.PI;
}
