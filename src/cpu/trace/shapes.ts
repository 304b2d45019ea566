// Walks a ray through one instance's true surface. The ray is in the instance's space.

import type { Bounds } from '../../geometry/bounds.ts';
import type { Exact, Parametric } from '../../geometry/exact.ts';
import type { Vec3 } from '../../geometry/vec3.ts';
import type { Ray } from '../common/view.ts';
import { type Boundary, boundariesOf } from './csg.ts';
import { rootsOf } from './implicit.ts';
import { type Work, walkTree } from './parametric.ts';
import { CURVED } from './primitives.ts';

/** Two solves may find one root, a little apart. Where each crossing counts, this makes it count once. */
const SAME_ROOT = 1e-4;

export interface Search {
  readonly near: number;
  readonly far: number;
  /** Where the ray has already passed this surface. */
  readonly passed: number;
  /** The ray may go on through a crossing, dimmed. */
  readonly passes: boolean;
  readonly anyWillDo: boolean;
  /** Whether the crossing counts, and so ends the ray. */
  offer(boundary: Boundary): boolean;
}

export function walkExact(shape: Exact['shape'], bounds: Bounds, ray: Ray, search: Search, work: Work): void {
  if (shape.kind === 'parametric') {
    walkParametric(shape, ray, search, work);
    return;
  }
  work.primitives += shape.kind === 'csg' ? shape.leaves.length : 1;
  if (shape.kind !== 'implicit') {
    boundariesOf(shape, bounds, ray).some((boundary) => search.offer(boundary));
    return;
  }
  for (const { t, front, point } of rootsOf(shape, ray, search.near, search.far))
    if (search.offer(curvedAt(t, front, false, point))) return;
}

const curvedAt = (t: number, front: boolean, reversed: boolean, point: Vec3): Boundary => ({
  t,
  face: CURVED,
  front,
  leaf: 0,
  reversed,
  point,
});

function walkParametric(
  shape: Parametric,
  ray: Ray,
  { near, far, passed, passes, anyWillDo, offer }: Search,
  work: Work,
): void {
  let [last, reach] = [passed, far];
  walkTree(shape, ray, near, far, work, ({ t, uv, against, owned }) => {
    const isNew = Math.abs(t - passed) > SAME_ROOT * t && (!passes || (owned && Math.abs(t - last) > SAME_ROOT * t));
    if (!isNew) return reach;
    last = t;
    if (offer(curvedAt(t, against !== shape.flipped, shape.flipped, [uv[0], uv[1], 0])))
      reach = anyWillDo ? -Infinity : t;
    return reach;
  });
}
