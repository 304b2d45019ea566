// Finds the tiles that a triangle touches.

import { cross, dot, scale, type Vec2, type Vec3 } from '../../geometry/vec3.ts';
import type { Frame, Instance } from '../../prepare/prepared.ts';
import { LOAD_TILE } from '../../prepare/tiles.ts';
import { isDrawn } from '../raster/edges.ts';
import type { Clip } from '../raster/screen.ts';

/** A triangle has to reach this far into a tile, in pixels, so that rounding does not decide for one along its border. */
const INSET = 1 / 64;

/** The edges are homogeneous lines, so the triangle needs no clipping. */
export function* tilesTouched(
  frame: Frame,
  instance: Instance,
  corners: readonly Clip[],
  within: { low: Vec2; high: Vec2 },
): Generator<Vec2> {
  const [a, b, c] = corners.map(({ x, y, w }): Vec3 => [x, y, w]);
  const winding = Math.sign(dot(a, cross(b, c)));
  if (corners.every(({ z }) => z < 0) || corners.every(({ z, w }) => z > w) || !isDrawn(frame, instance, winding))
    return;
  const edges = [cross(a, b), cross(b, c), cross(c, a)].map((edge) => scale(edge, winding));

  const centre = frame.settings.size.map((side) => side / 2);
  // One that passes behind the eye has no bounds on the screen.
  const isBounded = corners.every(({ w }) => w > 1e-20);
  const [across, down] = [0, 1].map((axis) => {
    const places = isBounded ? [a, b, c].map((point) => point[axis] / point[2] + centre[axis]) : [-Infinity, Infinity];
    return {
      low: Math.max(within.low[axis], Math.floor((Math.min(...places) + INSET) / LOAD_TILE)),
      high: Math.min(within.high[axis], Math.floor((Math.max(...places) - INSET) / LOAD_TILE)),
    };
  });
  const spanOf = (tile: number, axis: number): Vec2 => [
    tile * LOAD_TILE - centre[axis] + INSET,
    // The last tiles end with the picture.
    Math.min((tile + 1) * LOAD_TILE - centre[axis], centre[axis]) - INSET,
  ];
  for (let y = down.low; y <= down.high; y++) {
    for (let x = across.low; x <= across.high; x++) {
      if (overlaps([a, b, c], edges, [spanOf(x, 0), spanOf(y, 1)])) yield [x, y];
    }
  }
}

/** No side of the rectangle parts it from the triangle, and no edge of the triangle does. */
function overlaps(points: readonly Vec3[], edges: readonly Vec3[], spans: readonly Vec2[]): boolean {
  const reaches = ([start, end]: Vec2, axis: number): boolean =>
    points.some((point) => point[axis] > start * point[2]) && points.some((point) => point[axis] < end * point[2]);
  const deepest = (edge: Vec3): number =>
    spans.reduce((sum, [start, end], axis) => sum + Math.max(edge[axis] * start, edge[axis] * end), edge[2]);
  return spans.every(reaches) && edges.every((edge) => deepest(edge) > 0);
}
