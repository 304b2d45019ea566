// Fills in what a scene's camera leaves out.

import type * as z from 'zod';
import { type Bounds, centreOf, isEmpty } from '../geometry/bounds.ts';
import { sinCos } from '../geometry/transform.ts';
import {
  add,
  addScaled,
  cross,
  distance,
  dot,
  largest,
  length,
  map,
  negate,
  normalize,
  scale,
  sub,
  type Vec2,
  type Vec3,
  ZERO,
} from '../geometry/vec3.ts';
import type { cameraSchema } from '../scene/schema/camera.ts';
import type { Layout } from './layout.ts';
import { boundsReach, facingOf, reach } from './measure.ts';

type FullCamera = z.output<typeof cameraSchema>;

/** A camera in scene space. In perspective, `height` is what shows at the target, unless the scene gives one. */
export interface ResolvedCamera extends FullCamera {
  readonly position: Vec3;
  readonly target: Vec3;
  readonly height: number;
}

/** A camera's axes, of unit length. */
export interface Basis {
  readonly right: Vec3;
  readonly up: Vec3;
  readonly forward: Vec3;
}

/** The way from the scene to the eye, and the share of the picture's width or height to fill. */
interface Viewpoint {
  readonly toEye: Vec3;
  readonly fill: number;
}

const OBJECT_FILL = 0.85;
const ROOM_FILL = 0.96;

export const halfTangent = (fov: number): number => Math.tan((fov * Math.PI) / 360);

/** Scaling first keeps very long and very short vectors from overflowing. */
export function unit(direction: Vec3): Vec3 {
  const size = largest(map(direction, Math.abs)) || 1;
  return normalize(map(direction, (x) => x / size));
}

export function basisOf(view: Vec3, upward: Vec3): Basis {
  const forward = unit(view);
  const across = cross(forward, unit(upward));
  // Seen from straight above, the front of the scene is at the bottom of the picture.
  const fallback = scale(frontOf(unit(upward)), Math.sign(dot(forward, upward)));
  const right = normalize(length(across) > 1e-9 ? across : cross(forward, fallback));
  return { right, up: cross(right, forward), forward };
}

export function frameScene(camera: FullCamera, layout: Layout, aspect: number): ResolvedCamera {
  const { position, target } = camera.position ? aim(camera, camera.position, layout) : place(camera, layout, aspect);
  const height =
    camera.height ??
    (camera.projection === 'orthographic' && !isEmpty(layout.bounds)
      ? fitHeight(layout, basisOf(sub(target, position), camera.up), camera.oblique, target, aspect)
      : 0);
  return { ...camera, position, target, height: height || 2 * distance(position, target) * halfTangent(camera.fov) };
}

type Pose = Pick<ResolvedCamera, 'position' | 'target'>;

function aim(camera: FullCamera, position: Vec3, { bounds }: Layout): Pose {
  const target = camera.target ?? (isEmpty(bounds) ? ZERO : centreOf(bounds));
  if (distance(position, target) > 0) return { position, target };
  return { position, target: addScaled(position, frontOf(unit(camera.up)), -(diagonalOf(bounds) / 4)) };
}

function place(camera: FullCamera, layout: Layout, aspect: number): Pose {
  const diagonal = diagonalOf(layout.bounds);
  if (isEmpty(layout.bounds)) {
    const target = camera.target ?? ZERO;
    return { position: addScaled(target, frontOf(unit(camera.up)), 4), target };
  }
  const { toEye, fill } = chooseViewpoint(layout, unit(camera.up));
  const { right, up, forward } = basisOf(negate(toEye), camera.up);
  const pivot = camera.target ?? centreOf(layout.bounds);
  const reachFromPivot = (direction: Vec3): number => reach(layout, direction) - dot(direction, pivot);

  /** Two planes lean in toward the eye by `slope` and touch the scene: where they cut the axis through the pivot. */
  const squeeze = (axis: Vec3, slope: number): { middle: number; half: number } => {
    const high = reachFromPivot(addScaled(axis, forward, -slope));
    const low = reachFromPivot(addScaled(negate(axis), forward, -slope));
    return camera.target
      ? { middle: 0, half: Math.max(high, low) }
      : { middle: (high - low) / 2, half: (high + low) / 2 };
  };

  const parallel = camera.projection === 'orthographic';
  const slope = parallel ? 0 : fill * halfTangent(camera.fov);
  const [across, along] = [squeeze(right, slope * aspect), squeeze(up, slope)];
  const range = parallel
    ? 1.5 * diagonal + distance(pivot, centreOf(layout.bounds))
    : Math.max(across.half / (slope * aspect), along.half / slope, Math.max(reachFromPivot(toEye), 0) + diagonal / 50);
  // Along the axis with room to spare, the scene subtends a smaller angle, and is centred by that.
  const centred = (axis: Vec3, half: number): Vec3 => scale(axis, squeeze(axis, parallel ? 0 : half / range).middle);
  const target = add(pivot, add(centred(right, across.half), centred(up, along.half)));
  return { position: addScaled(target, toEye, range), target };
}

function fitHeight(layout: Layout, { right, up, forward }: Basis, [x, y]: Vec2, target: Vec3, aspect: number): number {
  const half = (axis: Vec3): number =>
    Math.max(reach(layout, axis) - dot(axis, target), reach(layout, negate(axis)) + dot(axis, target));
  return (2 * Math.max(half(addScaled(up, forward, y)), half(addScaled(right, forward, x)) / aspect)) / OBJECT_FILL;
}

function chooseViewpoint(layout: Layout, up: Vec3): Viewpoint {
  const { bounds } = layout;
  const size = sub(bounds.max, bounds.min);
  const facing = facingOf(layout);
  const normal = unit(facing);
  const shadowOfBounds = dot(map(normal, Math.abs), [size[1] * size[2], size[2] * size[0], size[0] * size[1]]);
  const thickness = (axis: Vec3): number => (reach(layout, axis) + reach(layout, negate(axis))) / diagonalOf(bounds);

  if (length(facing) > 1e-3 * shadowOfBounds && thickness(normal) < 0.01) return { toEye: normal, fill: OBJECT_FILL };
  const front = frontOf(up);
  const right = cross(up, front);
  const thinSide = [front, right, up].find(
    (axis) =>
      boundsReach(bounds, axis) + boundsReach(bounds, negate(axis)) < (axis === up ? 1e-3 : 0.06) * diagonalOf(bounds),
  );
  if (thinSide) return { toEye: thinSide, fill: OBJECT_FILL };

  const open = length(facing) > 0.6 * shadowOfBounds;
  const rise = dot(normal, up);
  if (open && Math.abs(rise) < 0.5) {
    // Furniture tilts the sum a little, so a room that is nearly square to an axis is taken to be so.
    const level = normalize(addScaled(normal, up, -rise));
    const square = [front, right, negate(front), negate(right)].find((axis) => dot(axis, level) > 0.97);
    return { toEye: square ?? level, fill: ROOM_FILL };
  }
  const terrain = open && rise > 0.9 && thickness(up) < 0.3;
  const [sinTurn, cosTurn] = sinCos(30);
  const [sinLift, cosLift] = sinCos(terrain ? 40 : 20);
  const level = addScaled(scale(front, cosTurn), right, sinTurn);
  return { toEye: addScaled(scale(level, cosLift), up, sinLift), fill: OBJECT_FILL };
}

/** +z where y is up, and -y where z is. */
function frontOf(up: Vec3): Vec3 {
  const front: Vec3 = Math.abs(up[2]) < 0.9 ? [0, 0, 1] : [0, -1, 0];
  return normalize(addScaled(front, up, -dot(front, up)));
}

export const diagonalOf = (bounds: Bounds): number => (isEmpty(bounds) ? 0 : distance(bounds.min, bounds.max)) || 1;
