import { addScaled, largest, scale, type Vec3, ZERO } from '../geometry/vec3.ts';
import type { ArrivalKind } from '../prepare/transport.ts';
import type { Patch } from './patch.ts';

/** A surface that keeps all its light would pass it on for ever, so it is solved with less. */
export const WHITEST = { given: 0.999, taken: 0.95 };

/** One side of a patch, and its light. Light that arrives is a mean radiance, which is the irradiance over π. */
export class Side {
  readonly index: number;
  /** That exchanges light. */
  readonly area: number;
  readonly reflectance: Vec3;
  readonly emission: Vec3;
  readonly direct: Record<ArrivalKind, Vec3> = { sources: ZERO, rays: ZERO, lights: ZERO };
  /** What has bounced off nothing but mirrors and glass. */
  mirrored = ZERO;
  bounced = ZERO;
  /** Radiance that it reflects and has not yet passed on. */
  unshot = ZERO;
  /** How many of its samples are used. */
  drawn = 0;

  constructor(
    readonly patch: Patch,
    readonly back: 0 | 1,
  ) {
    const peak = largest(patch.reflectance);
    this.index = 2 * patch.index + back;
    this.area = patch.area * patch.open[back];
    this.reflectance = peak < WHITEST.given ? patch.reflectance : scale(patch.reflectance, WHITEST.taken / peak);
    this.emission = patch.emission[back];
  }
}

export const sidesOfAll = (patches: readonly Patch[]): Side[] =>
  patches.flatMap((patch) => [new Side(patch, 0), new Side(patch, 1)]);

/** Radiance times area, summed. */
export const powerOf = (sides: readonly Side[], radiance: (side: Side) => Vec3): Vec3 =>
  sides.reduce((sum, side) => addScaled(sum, radiance(side), side.area), ZERO);

/** A list with some numbers for each index below `count`. */
export function listOf(sides: readonly Side[], count: number, values: (side: Side) => readonly number[]): Float64Array {
  const width = sides.length > 0 ? values(sides[0]).length : 0;
  const list = new Float64Array(width * count);
  for (const side of sides) list.set(values(side), width * side.index);
  return list;
}
