import { scale, type Vec3 } from '../geometry/vec3.ts';
import type { AffineMap } from '../scene/schema/fractals.ts';
import type { SceneObject } from '../scene/schema/objects.ts';

export interface System {
  readonly maps: readonly AffineMap[];
  readonly depth: number;
  readonly smallest?: number;
  readonly everyLevel?: boolean;
  readonly children: readonly SceneObject[];
}

/** A regular tetrahedron with edges of 1, standing on y = 0. */
const CORNERS: readonly Vec3[] = [
  [-0.5, 0, Math.sqrt(1 / 12)],
  [0.5, 0, Math.sqrt(1 / 12)],
  [0, 0, -Math.sqrt(1 / 3)],
  [0, Math.sqrt(2 / 3), 0],
];

const THIRDS = [-1 / 3, 0, 1 / 3];
const CUBE_CELLS = THIRDS.flatMap((x) => THIRDS.flatMap((y) => THIRDS.map((z): Vec3 => [x, y, z])));

export const PRESETS = {
  sierpinski: {
    maps: CORNERS.map((corner) => ({ scale: 0.5, translate: scale(corner, 0.5) })),
    depth: 5,
    children: [{ shape: 'mesh', positions: CORNERS.flat(), indices: [0, 2, 1, 0, 1, 3, 1, 2, 3, 2, 0, 3] }],
  },
  menger: {
    maps: CUBE_CELLS.filter((cell) => cell.filter(Boolean).length > 1).map((cell) => ({
      scale: 1 / 3,
      translate: cell,
    })),
    depth: 3,
    children: [{ shape: 'box' }],
  },
  koch: {
    maps: [
      { scale: 1 / 3, translate: [-1 / 3, 0, 0] },
      { scale: 1 / 3, rotate: [0, 0, 60], translate: [-1 / 12, Math.sqrt(3) / 12, 0] },
      { scale: 1 / 3, rotate: [0, 0, -60], translate: [1 / 12, Math.sqrt(3) / 12, 0] },
      { scale: 1 / 3, translate: [1 / 3, 0, 0] },
    ],
    depth: 4,
    children: [{ shape: 'box', size: [1, 0.3, 4] }],
  },
  fern: {
    maps: [
      { scale: 0.86, rotate: [2, 0, -2.5], translate: [0, 0.15, 0] },
      { scale: 0.3, rotate: [8, 0, 58], translate: [0, 0.15, 0] },
      { scale: [-0.31, 0.31, 0.31], rotate: [8, 0, -58], translate: [0, 0.09, 0] },
      // The whole frond, squeezed thin, is its own stalk.
      { scale: [0.024, 0.17, 0.024], translate: [0, -0.01, 0] },
    ],
    depth: 40,
    smallest: 0.03,
    children: [{ shape: 'cone', radius: 0.22, topRadius: 0.12, height: 1, segments: 4, translate: [0, 0.5, 0] }],
  },
  tree: {
    maps: [
      { scale: 0.76, rotate: [0, 100, 12], translate: [0, 0.34, 0] },
      { scale: 0.66, rotate: [42, 20, 0], translate: [0, 0.33, 0] },
      { scale: 0.64, rotate: [46, 215, 0], translate: [0, 0.27, 0] },
    ],
    depth: 6,
    everyLevel: true,
    children: [{ shape: 'cone', radius: 0.03, topRadius: 0.022, height: 0.35, segments: 8, translate: [0, 0.175, 0] }],
  },
} satisfies Record<string, System>;
