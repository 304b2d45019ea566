// From clip space to the grid of subpixels.

import type { Vec2 } from '../../geometry/vec3.ts';
import type { Frame } from '../../prepare/prepared.ts';
import { SUBPIXELS } from '../../prepare/samples.ts';
import { clipSectionsOf } from '../../prepare/sections.ts';

/** A point in clip space. x/w and y/w are pixels from the picture's centre, and z/w is the nearness. */
export interface Clip {
  readonly x: number;
  readonly y: number;
  readonly z: number;
  readonly w: number;
}

/** Triangles are clipped this many pixels from the centre, far outside any picture, so that few need clipping. */
const GUARD_BAND = 12288;

/** Near, far, and the four sides of the guard band. */
const PLANES: readonly Clip[] = [
  { x: 0, y: 0, z: -1, w: 1 },
  { x: 0, y: 0, z: 1, w: 0 },
  { x: -1, y: 0, z: 0, w: GUARD_BAND },
  { x: 1, y: 0, z: 0, w: GUARD_BAND },
  { x: 0, y: -1, z: 0, w: GUARD_BAND },
  { x: 0, y: 1, z: 0, w: GUARD_BAND },
];

export const planesOf = (frame: Frame): Clip[] => [
  ...PLANES,
  ...clipSectionsOf(frame).map(([x, y, z, w]) => ({ x, y, z, w })),
];

/** Positive inside. */
export function planeDistance({ x, y, z, w }: Clip, plane: Clip): number {
  return plane.x * x + plane.y * y + plane.z * z + plane.w * w;
}

/** The nearest point of the grid, whose origin is the centre of the first pixel. */
export function snap({ x, y, w }: Clip, size: Vec2): Vec2 {
  return [
    Math.floor((SUBPIXELS * x) / w + 0.5) + ((size[0] - 1) * SUBPIXELS) / 2,
    Math.floor((SUBPIXELS * y) / w + 0.5) + ((size[1] - 1) * SUBPIXELS) / 2,
  ];
}
