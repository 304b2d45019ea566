// A material as the path tracer sees it: three lobes to choose among, and the density with which they give a direction.

import { add, dot, largest, mix, negate, normalize, scale, type Vec2, type Vec3, ZERO } from '../../geometry/vec3.ts';
import { isMicrofacet } from '../../prepare/materials.ts';
import type { Frame } from '../../prepare/prepared.ts';
import { blurredBranches, mirrorNormal } from '../common/branches.ts';
import { brdf } from '../common/brdf.ts';
import { lerp, power, reflect, weighted } from '../common/math.ts';
import { ggx, slopeOf } from '../common/microfacet.ts';
import type { Surface } from '../common/surface.ts';
import { frameAround, inLobe, visibleFacet, within } from '../common/warps.ts';

/** Leaves all of the microfacets' reflection to the glossy lobe. */
const UNPOLISHED = -1;

export interface Scattered {
  readonly direction: Vec3;
  readonly weight: Vec3;
  /** 0 for a branch, which no light sample could have found. */
  readonly density: number;
  readonly refracts: boolean;
  /** The light from a reflection map. */
  readonly mapped: Vec3;
}

export class Bsdf {
  /** Constant weights may add up to more than 1, and are brought down by this. */
  readonly gain: number;
  private readonly normal: Vec3;
  /** The chances of the diffuse lobe, the glossy one, and the branches of mirror and glass. */
  private readonly odds: Vec3;
  /** The highlight on a mirror or a glass stands for what its branch reflects, so here it keeps only this share. */
  private readonly glossShare: number;
  /** Of the GGX facets that are drawn for any highlight but Phong's. */
  private readonly slope: number;

  constructor(private readonly surface: Surface) {
    const { material, lobes } = surface;
    const branching = largest(material.mirror) + lobes.clear;
    this.normal = mirrorNormal(surface);
    this.slope = slopeOf(lobes.roughness);
    this.glossShare = lobes.opaque / (material.model === 'pbr' ? Math.max(lobes.opaque + lobes.clear, 1e-6) : 1);
    this.gain = material.constantWeights ? 1 / Math.max(largest(add(lobes.diffuse, lobes.gloss)) + branching, 1) : 1;
    const [diffuse, gloss] = [
      largest(lobes.diffuse),
      largest(lobes.gloss) * (isMicrofacet(material) ? 1 : lobes.opaque),
    ];
    // A faint highlight gathers its light into few directions, and needs more than its share of the samples.
    const odds: Vec3 = [diffuse, Math.sqrt(Math.max(gloss * (gloss + diffuse / 4), 0)), branching];
    this.odds = scale(odds, 1 / Math.max(odds[0] + odds[1] + odds[2], 1e-20));
  }

  /** For the first two lobes: the BRDF times the cosine, and the density. */
  reflectance(toLight: Vec3): { value: Vec3; density: number } {
    const { material, lobes, toEye } = this.surface;
    const cosine = dot(this.normal, toLight);
    if (cosine <= 0) return { value: ZERO, density: 0 };
    const whole = brdf(material, lobes, this.normal, toLight, toEye);
    return {
      value: scale(mix(scale(lobes.diffuse, 1 / Math.PI), whole, this.glossShare), cosine * this.gain),
      density: (this.odds[0] * cosine) / Math.PI + this.odds[1] * this.glossDensity(toLight),
    };
  }

  scatter(frame: Frame, choice: number, u: Vec2): Scattered {
    if (choice < this.odds[2]) return this.branch(frame, choice, u);
    const glossy = choice < this.odds[2] + this.odds[1];
    const direction = glossy ? this.drawGloss(u) : weighted(frameAround(this.normal), inLobe(u, 1));
    const { value, density } = this.reflectance(direction);
    return { direction, weight: scale(value, 1 / Math.max(density, 1e-20)), density, refracts: false, mapped: ZERO };
  }

  private branch(frame: Frame, choice: number, u: Vec2): Scattered {
    const { reflected, refracted, mapped } = blurredBranches(frame, this.surface, UNPOLISHED, u);
    const perWeight = this.odds[2] / Math.max(largest(reflected.weight) + largest(refracted.weight), 1e-20);
    const refracts = choice < perWeight * largest(refracted.weight);
    const { direction, weight } = refracts ? refracted : reflected;
    const chance = Math.max(perWeight * largest(weight), 1e-20);
    return {
      direction,
      weight: scale(weight, this.gain / chance),
      density: 0,
      refracts,
      mapped: scale(mapped, 1 / this.odds[2]),
    };
  }

  private drawGloss(u: Vec2): Vec3 {
    const { material, toEye } = this.surface;
    if (material.model === 'phong')
      return weighted(frameAround(reflect(negate(toEye), this.normal)), inLobe(u, material.shininess));
    const axes = frameAround(this.normal);
    return reflect(negate(toEye), weighted(axes, visibleFacet(u, within(axes, toEye), this.slope)));
  }

  private glossDensity(toLight: Vec3): number {
    const { normal, slope } = this;
    const { material, toEye } = this.surface;
    const n = material.shininess;
    if (material.model === 'phong')
      return ((n + 1) / (2 * Math.PI)) * power(dot(reflect(negate(toLight), normal), toEye), n);
    const cosEye = dot(normal, toEye);
    return (
      ggx(dot(normal, normalize(add(toLight, toEye))), slope) /
      (2 * (cosEye + Math.sqrt(lerp(cosEye * cosEye, 1, slope * slope))))
    );
  }
}
