// Each ray carries a little light from a patch to where it lands, and on by way of mirrors and glass.

import { addScaled, dot, largest, map, mul, scale, type Vec3 } from '../../geometry/vec3.ts';
import { hasBranches, POLISH } from '../../prepare/materials.ts';
import type { Frame, Solution } from '../../prepare/prepared.ts';
import { type ArrivalKind, QUANTA, type Shot } from '../../prepare/transport.ts';
import { branchesAt, unabsorbed } from '../common/branches.ts';
import { lobesOf } from '../common/brdf.ts';
import { type Dice, FOR } from '../common/random.ts';
import { sideOf } from '../common/solution.ts';
import type { Surface } from '../common/surface.ts';
import type { Ray } from '../common/view.ts';
import { arrivalAt } from './arrival.ts';
import { begin, diffuseRay, draw, liftOf, type Range, stopOf } from './shots.ts';

const MOST_BOUNCES = 8;
/** Keeps the GPU's sums within 32 bits. */
const HEAVIEST = 64;

interface Photon {
  readonly ray: Ray;
  readonly weight: Vec3;
}

/** `landed` has three numbers for each side. */
export function shoot(
  range: Range,
  solution: Solution,
  shot: Shot,
  kind: ArrivalKind | null,
  landed: Float64Array,
): void {
  for (let ray = 0; ray < shot.count; ray++) {
    const [dice, start] = begin(range, shot, ray);
    let photon = leaving(range, kind, dice, start, shot.weight);
    for (let bounce = 1; photon && largest(photon.weight) > 0; bounce++) {
      const stop = stopOf(range, dice, photon.ray, bounce);
      if (!stop) break;
      const [hit, surface] = stop;
      const weight = mul(photon.weight, unabsorbed(surface, hit.t));
      const choices = draw(dice, FOR.choices, bounce);
      const first = 3 * sideOf(solution, surface);
      // Rounding up as often as the fraction says loses no light on average.
      for (let channel = 0; channel < 3; channel++)
        landed[first + channel] += Math.floor(weight[channel] * QUANTA + choices[1]) / QUANTA;
      photon = bounce < MOST_BOUNCES ? branched(range.frame, surface, weight, choices[0], true) : null;
    }
  }
}

function leaving(range: Range, kind: ArrivalKind | null, dice: Dice, surface: Surface, weight: Vec3): Photon | null {
  if (!kind) return { ray: diffuseRay(range.frame, dice, surface), weight };
  const { toLight, light } = arrivalAt(range, kind, dice, surface);
  const lit = { ...surface, toEye: toLight, lobes: lobesOf(surface.material, dot(surface.normal, toLight)) };
  const arrived = map(mul(weight, light), (channel) => Math.min(channel, HEAVIEST));
  // The lights already shine straight through glass.
  return branched(range.frame, lit, arrived, draw(dice, FOR.choices, 0)[1], kind !== 'lights');
}

/** Takes one branch or none, each as often as it carries light. Weights that add up to more than 1 make no light. */
function branched(frame: Frame, surface: Surface, weight: Vec3, choice: number, crosses: boolean): Photon | null {
  if (!hasBranches(surface.material)) return null;
  const { reflected, refracted } = branchesAt(frame, surface, POLISH);
  const shares = [largest(reflected.weight), crosses ? largest(refracted.weight) : 0];
  const [back, through] = shares.map((share) => share / Math.max(shares[0] + shares[1], 1));
  if (choice >= back + through) return null;
  const [branch, side] = choice < back ? [reflected, 1] : [refracted, -1];
  return {
    ray: { origin: addScaled(surface.position, liftOf(frame, surface), side), direction: branch.direction },
    weight: scale(mul(weight, branch.weight), 1 / largest(branch.weight)),
  };
}
