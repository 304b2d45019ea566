import { add, mul, type Vec3, ZERO } from '../../geometry/vec3.ts';
import type { ArrivalKind, Shot } from '../../prepare/transport.ts';
import { arrivalAt } from './arrival.ts';
import { begin, type Range } from './shots.ts';

/** Sums the light that comes straight to one side of a patch. */
export function gather(range: Range, shot: Shot, kind: ArrivalKind): Vec3 {
  let sum = ZERO;
  for (let ray = 0; ray < shot.count; ray++) sum = add(sum, arrivalAt(range, kind, ...begin(range, shot, ray)).light);
  return mul(shot.weight, sum);
}
