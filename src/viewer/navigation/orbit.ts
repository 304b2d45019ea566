import { type Bounds, centreOf, isEmpty } from '../../geometry/bounds.ts';
import { aboutAxis, turned } from '../../geometry/quaternion.ts';
import {
  add,
  addScaled,
  clamp,
  cross,
  distance,
  dot,
  length,
  normalize,
  scale,
  sub,
  type Vec2,
  type Vec3,
} from '../../geometry/vec3.ts';
import { diagonalOf, halfTangent } from '../../prepare/framing.ts';

/** The part of a camera that gestures move. */
export interface Pose {
  readonly position: Vec3;
  readonly target: Vec3;
  readonly up: Vec3;
  /** The visible height at the target. */
  readonly height: number;
}

/** Drags are measured in heights of the picture, rightward and downward. */
export type Move = (pose: Pose) => Pose;

const RADIANS_PER_HEIGHT = 1.25 * Math.PI;
/** At a pole the picture would have no up. */
const POLE_MARGIN = 0.01;
/** Nearer than this share of its coordinates, the eye could not be told from the target. */
const NEAREST = 1e-9;

export function orbit([right, down]: Vec2): Move {
  return (pose) => {
    const up = normalize(pose.up);
    const back = normalize(sub(pose.position, pose.target));
    const side = sideOf(pose);
    const turn = -right * RADIANS_PER_HEIGHT;
    const tilt = Math.acos(clamp(dot(back, up), -1, 1)) - down * RADIANS_PER_HEIGHT;
    const fromPole = clamp(tilt, POLE_MARGIN, Math.PI - POLE_MARGIN);
    const level = addScaled(scale(cross(side, up), Math.cos(turn)), side, Math.sin(turn));
    const toEye = addScaled(scale(up, Math.cos(fromPole)), level, Math.sin(fromPole));
    return { ...pose, position: addScaled(pose.target, toEye, distance(pose.position, pose.target)) };
  };
}

/**
 * Hanson's rolling ball: the scene turns as a ball under a flat hand would. Only the direction of the drag counts, not
 * its place. There are no poles, and small circles roll the picture the other way.
 */
export function roll([right, down]: Vec2): Move {
  return (pose) => {
    const back = sub(pose.position, pose.target);
    const side = sideOf(pose);
    const upward = cross(normalize(back), side);
    const axis = normalize(addScaled(scale(upward, -right), side, -down));
    const turn = aboutAxis(axis, (Math.atan(Math.hypot(right, down) * RADIANS_PER_HEIGHT) * 180) / Math.PI);
    return { ...pose, position: add(pose.target, turned(turn, back)), up: turned(turn, upward) };
  };
}

/** Turns to a point, which becomes the centre of the orbit. Things there keep their size. */
export function focusOn(target: Vec3, parallel: boolean): Move {
  return (pose) => {
    const back = sub(pose.position, pose.target);
    const range = parallel ? length(back) : dot(sub(pose.position, target), normalize(back));
    return { ...pose, target, position: addScaled(target, normalize(back), range) };
  };
}

/** Fits the sphere around the bounds, from the same direction. `fov` is vertical, in degrees. */
export function frameAll(bounds: Bounds, fov: number, aspect: number): Move {
  return (pose) => {
    if (isEmpty(bounds)) return pose;
    const narrowing = Math.min(aspect, 1);
    const radius = diagonalOf(bounds) / 2;
    const range = radius / Math.sin(Math.atan(halfTangent(fov) * narrowing));
    const target = centreOf(bounds);
    const position = addScaled(target, normalize(sub(pose.position, pose.target)), range);
    return { ...pose, position, target, height: (2 * radius) / narrowing };
  };
}

/** What lies at the target's depth follows the pointer. */
export function pan([right, down]: Vec2): Move {
  return (pose) => {
    const side = sideOf(pose);
    const upward = cross(normalize(sub(pose.position, pose.target)), side);
    const shift = addScaled(scale(side, -right * pose.height), upward, down * pose.height);
    return { ...pose, position: add(pose.position, shift), target: add(pose.target, shift) };
  };
}

/** A factor above 1 moves away. */
export function zoom(factor: number): Move {
  return (pose) => {
    const position = addScaled(pose.target, sub(pose.position, pose.target), factor);
    const tooNear = distance(position, pose.target) <= NEAREST * Math.hypot(...pose.target);
    return tooNear ? pose : { ...pose, position, height: pose.height * factor };
  };
}

/** The direction that is rightward in the picture. */
function sideOf({ position, target, up }: Pose): Vec3 {
  const side = cross(up, sub(position, target));
  if (side.some(Boolean)) return normalize(side);
  return normalize(cross(up, up[0] || up[1] ? [0, 0, 1] : [0, -1, 0]));
}
