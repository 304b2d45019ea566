// Where a ray passes into and out of a primitive.

import { centreOf } from '../../geometry/bounds.ts';
import { type Primitive, type Quadric, quadricOf, slabsOf } from '../../geometry/exact.ts';
import { add, addScaled, dot, length, map, scale, sub, type Vec3 } from '../../geometry/vec3.ts';
import { memoWeak } from '../../prepare/memo.ts';
import type { Ray } from '../common/view.ts';
import { torusSpans } from './torus.ts';

/** A face is the curved one, or 1 + 2·axis for the high side of the primitive's box and one more for the low side. */
export const CURVED = 0;
export const TOP = 3;

export interface Crossing {
  readonly t: number;
  readonly face: number;
  /** The ray enters. */
  readonly front: boolean;
}

export const formOf = memoWeak((primitive: Primitive) => ({ ...slabsOf(primitive), quadric: quadricOf(primitive) }));

/** In order. */
export function spansOf(primitive: Primitive, ray: Ray): Crossing[] {
  if (primitive.kind === 'disk') return diskSpans(ray, primitive.innerRadius);
  const speed = length(ray.direction);
  const direction = scale(ray.direction, 1 / speed);
  // From the ray's point nearest the shape, the equations lose nothing to the eye's distance.
  const start = dot(sub(centreOf(formOf(primitive)), ray.origin), direction);
  const crossings = boxedSpans(primitive, { origin: addScaled(ray.origin, direction, start), direction });
  return crossings.map(({ t, face, front }) => ({ t: (t + start) / speed, face, front }));
}

function diskSpans({ origin, direction }: Ray, innerRadius: number): Crossing[] {
  const t = -origin[1] / direction[1];
  const radius = Math.hypot(origin[0] + t * direction[0], origin[2] + t * direction[2]);
  return radius <= 1 && radius >= innerRadius ? [{ t, face: TOP, front: direction[1] < 0 }] : [];
}

/** The inside of the curved surface, cut to the box. */
function boxedSpans(primitive: Primitive, ray: Ray): Crossing[] {
  const { min, max, quadric } = formOf(primitive);
  let enter: Crossing = { t: -Infinity, face: CURVED, front: true };
  let leave: Crossing = { t: Infinity, face: CURVED, front: false };
  for (let axis = 0; axis < 3; axis++) {
    const slope = Math.abs(ray.direction[axis]) < 1e-12 ? 1e-12 : ray.direction[axis];
    const falls = Number(slope < 0);
    const first = ((falls ? max : min)[axis] - ray.origin[axis]) / slope;
    const last = ((falls ? min : max)[axis] - ray.origin[axis]) / slope;
    if (first > enter.t) enter = { t: first, face: 2 * axis + 2 - falls, front: true };
    if (last < leave.t) leave = { t: last, face: 2 * axis + 1 + falls, front: false };
  }
  if (enter.t >= leave.t) return [];

  const inside =
    primitive.kind === 'torus' ? torusSpans(ray, primitive.tube, enter.t, leave.t) : quadricSpans(quadric, ray);
  const crossings: Crossing[] = [];
  for (let i = 0; i < inside.length; i += 2) {
    const from = inside[i] < enter.t ? enter : { t: inside[i], face: CURVED, front: true };
    const to = inside[i + 1] > leave.t ? leave : { t: inside[i + 1], face: CURVED, front: false };
    if (from.t < to.t) crossings.push(from, to);
  }
  return crossings;
}

/** Of the terms of second degree. */
export function quadraticGradient({ squares, mixed }: Quadric, p: Vec3): Vec3 {
  return map([0, 1, 2], (i) => 2 * squares[i] * p[i] + mixed[i] * p[(i + 1) % 3] + mixed[(i + 2) % 3] * p[(i + 2) % 3]);
}

/** The ends of each stretch inside. Along the ray the quadric is a·t² + 2b·t + c. */
function quadricSpans(quadric: Quadric, { origin, direction }: Ray): number[] {
  const gradient = quadraticGradient(quadric, origin);
  const bend = dot(quadraticGradient(quadric, direction), direction) / 2;
  const a = Math.abs(bend) < 1e-18 ? 1e-18 : bend;
  const b = dot(add(gradient, quadric.linear), direction) / 2;
  const c = dot(addScaled(quadric.linear, gradient, 0.5), origin) + quadric.constant;
  const discriminant = b * b - a * c;
  if (discriminant <= 0) return a < 0 ? [-Infinity, Infinity] : [];
  // The two terms have one sign, so nothing cancels.
  const q = -b - (b < 0 ? -1 : 1) * Math.sqrt(discriminant);
  const roots = [Math.min(q / a, c / q), Math.max(q / a, c / q)];
  return a > 0 ? roots : [-Infinity, ...roots, Infinity];
}
