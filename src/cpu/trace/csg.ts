// Walks a ray through the spans of a solid's leaves, and stops wherever it passes into or out of the solid.

import type { Bounds } from '../../geometry/bounds.ts';
import { CSG_TOLERANCE, type Csg, type Primitive } from '../../geometry/exact.ts';
import { transformPoint, transformVector } from '../../geometry/matrix.ts';
import { addScaled, distance, length, type Vec3 } from '../../geometry/vec3.ts';
import type { Ray } from '../common/view.ts';
import { type Crossing, CURVED, spansOf } from './primitives.ts';

/** A place where a ray crosses a true surface. */
export interface Boundary extends Crossing {
  readonly leaf: number;
  /** The solid lies on the primitive's outer side. */
  readonly reversed: boolean;
  /** In the primitive's space. For a parametric surface, its u and v. */
  readonly point: Vec3;
}

/** In order. */
export function boundariesOf(shape: Primitive | Csg, { min, max }: Bounds, ray: Ray): Boundary[] {
  if (shape.kind === 'csg')
    return solidBoundaries(shape, ray, (CSG_TOLERANCE * distance(min, max)) / length(ray.direction));
  const capped = !('capped' in shape) || shape.capped;
  return placed(spansOf(shape, ray), 0, ray).filter(({ face }) => capped || face === CURVED);
}

function placed(crossings: readonly Crossing[], leaf: number, { origin, direction }: Ray): Boundary[] {
  return crossings.map(({ t, face, front }) => ({
    t,
    face,
    front,
    leaf,
    reversed: false,
    point: addScaled(origin, direction, t),
  }));
}

/** Crossings within the tolerance are taken together, and the first leaf's stands for them. */
function solidBoundaries({ leaves, table }: Csg, ray: Ray, tolerance: number): Boundary[] {
  const crossings = leaves.flatMap(({ primitive, toLeaf }, leaf) => {
    const local = { origin: transformPoint(toLeaf, ray.origin), direction: transformVector(toLeaf, ray.direction) };
    return placed(spansOf(primitive, local), leaf, local);
  });
  crossings.sort((a, b) => a.t - b.t);

  const boundaries: Boundary[] = [];
  let [inLeaves, inSolid] = [0, false];
  for (let i = 0; i < crossings.length; ) {
    let chosen = crossings[i];
    for (const end = chosen.t + tolerance + 2 ** -20 * Math.abs(chosen.t); crossings[i]?.t <= end; i++) {
      inLeaves ^= 1 << crossings[i].leaf;
      if (crossings[i].leaf < chosen.leaf) chosen = crossings[i];
    }
    const wasInside: boolean = inSolid;
    inSolid = ((table[inLeaves >> 5] >> (inLeaves & 31)) & 1) === 1;
    if (inSolid !== wasInside && leaves[chosen.leaf].shown) {
      boundaries.push({ ...chosen, front: inSolid, reversed: inSolid !== chosen.front });
    }
  }
  return boundaries;
}
