// The two rays that a mirror, a glass or a polished surface sends on.

import {
  add,
  addScaled,
  dot,
  largest,
  map,
  mul,
  negate,
  ONE,
  scale,
  splat,
  sub,
  type Vec2,
  type Vec3,
  ZERO,
} from '../../geometry/vec3.ts';
import { hasStraightGlass } from '../../prepare/coverage.ts';
import { SMOOTHEST } from '../../prepare/gloss-table.ts';
import { isMicrofacet, POLISH } from '../../prepare/materials.ts';
import type { Frame } from '../../prepare/prepared.ts';
import { fresnel } from './brdf.ts';
import { surroundingsIn } from './environment.ts';
import { reflect, refract, saturate, smallest, weighted } from './math.ts';
import { reflectionAt } from './reflection.ts';
import type { Surface } from './surface.ts';
import { frameAround, visibleFacet, within } from './warps.ts';

export interface Branch {
  readonly direction: Vec3;
  readonly weight: Vec3;
}

export interface Branches {
  readonly reflected: Branch;
  readonly refracted: Branch;
  /** Where glass is not traced, the share of what lies straight behind it that shows. */
  readonly through: number;
  /** The light from a reflection map, which takes the place of the reflected branch. */
  readonly mapped: Vec3;
}

/** Near an outline a smooth normal can face away from the eye, and then only the facet reflects sensibly. */
export const mirrorNormal = ({ normal, faceNormal, toEye }: Surface): Vec3 =>
  dot(normal, toEye) > 0 ? normal : faceNormal;

/** The share of the microfacets' reflection that the reflected branch takes. It is whole up to the roughness `polish`. */
export function sharpness({ material }: Surface, polish: number): number {
  const limit = material.blurs ? polish : Math.min(polish, POLISH);
  return isMicrofacet(material) ? saturate(1 + 10 * (limit - material.roughness)) : 0;
}

export function branchesAt(frame: Frame, surface: Surface, polish: number): Branches {
  return branchesAbout(frame, surface, polish, mirrorNormal(surface));
}

/** The roughness that spreads a surface's branches, or 0. */
export const blurOf = ({ material: { blurs, roughness } }: Surface): number =>
  blurs && roughness > SMOOTHEST ? roughness : 0;

/** The branches of one microfacet. A ray that would strike another is folded back, so that no light is lost. */
export function blurredBranches(frame: Frame, surface: Surface, polish: number, u: Vec2): Branches {
  const blur = blurOf(surface);
  if (blur === 0) return branchesAt(frame, surface, polish);
  const { toEye, faceNormal, material } = surface;
  const axes = frameAround(mirrorNormal(surface));
  const facet = weighted(axes, visibleFacet(u, within(axes, toEye), blur * blur));
  const { reflected, refracted, ...rest } = branchesAbout(frame, surface, polish, facet);
  // A sheet's far side is smooth, and bends the ray back.
  const out = refract(refract(negate(toEye), facet, 1 / material.ior), axes[2], material.ior);
  const crosses = material.thin && dot(out, out) > 0.9 && material.ior >= 1;
  return {
    ...rest,
    reflected: { ...reflected, direction: folded(reflected.direction, faceNormal) },
    refracted: { ...refracted, direction: folded(crosses ? out : refracted.direction, negate(faceNormal)) },
  };
}

const folded = (direction: Vec3, side: Vec3): Vec3 => (dot(direction, side) < 0 ? reflect(direction, side) : direction);

function branchesAbout(frame: Frame, surface: Surface, polish: number, normal: Vec3): Branches {
  const { material, lobes, toEye } = surface;
  const straight = hasStraightGlass(frame);
  const thin = material.thin || straight;
  const eta = surface.front || thin ? 1 / material.ior : material.ior;
  const physical = fresnel(saturate(dot(normal, toEye)), eta);
  const reflectance = material.constantWeights ? Math.floor(physical) : physical;
  const incoming = negate(toEye);
  const mirrored = addScaled(
    add(material.mirror, splat(lobes.clear * reflectance)),
    lobes.gloss,
    sharpness(surface, polish),
  );
  const tint = scale(material.constantWeights ? ONE : material.color, lobes.clear * (1 - reflectance));
  // The grey part of its tint shows the scene, and the rest the surroundings, so one alpha serves all channels.
  const through = straight ? Math.min(smallest(tint), 1) : 0;
  const direction = reflect(incoming, normal);
  return {
    mapped: material.reflection ? mul(mirrored, reflectionAt(frame, material.reflection, direction)) : ZERO,
    reflected: { direction, weight: material.reflection ? ZERO : mirrored },
    refracted: { direction: thin ? incoming : refract(incoming, normal, eta), weight: sub(tint, splat(through)) },
    through,
  };
}

/** What a branch brings when it is not traced. */
export function untraced(frame: Frame, { weight, direction }: Branch, blur = 0): Vec3 {
  return largest(weight) > 0 ? mul(weight, surroundingsIn(frame, direction, blur)) : ZERO;
}

/** The share of light that is left after a distance inside glass, if the ray meets this surface on its way out. */
export function unabsorbed({ material, front }: Surface, distance: number): Vec3 {
  return front ? ONE : map(material.absorption, (rate) => Math.exp(-rate * distance));
}
