// Whitted's tree of rays, by recursion.
// With several samples, each spreads its rays over gloss and over the lights, as in Cook's distributed ray tracing.

import { add, addScaled, largest, mul, scale, sub, type Vec3, ZERO } from '../../geometry/vec3.ts';
import { type Coverage, coveragesOf } from '../../prepare/coverage.ts';
import { cueColorOf } from '../../prepare/effects.ts';
import { distributes, hasBranches, POLISH, patchStrideOf, polishOf } from '../../prepare/materials.ts';
import type { Frame } from '../../prepare/prepared.ts';
import { type Branch, blurOf, blurredBranches, branchesAt, unabsorbed, untraced } from '../common/branches.ts';
import { bulge } from '../common/bulge.ts';
import { probe } from '../common/probe.ts';
import { FOR, PAIRS_PER_BOUNCE, sobolPair } from '../common/random.ts';
import { alphaOf, type Eye, glow, lightShare } from '../common/shading.ts';
import type { Surface } from '../common/surface.ts';
import { cameraEye, cueShare } from '../common/view.ts';
import type { Hit } from './hits.ts';
import { cellOf, clearance, type PathRay, queryOf, shadowQuery, spreadLight, surfaceOf } from './leave.ts';
import type { Traversal } from './traverse.ts';

/** Glass doubles the rays at each bounce, so after this many a faint branch is not traced. */
const FULL_BOUNCES = 5;
const FAINT = 2 ** -10;

/** A blurred ray would find a small highlight seldom, as a speck, so it sees one this many times as rough as its blur. */
const HIGHLIGHT_SPREAD = 2;

export class Whitted {
  readonly rays = { eye: 0, eyeHits: 0, reflection: 0, refraction: 0, shadow: 0 };
  private readonly coverages: readonly Coverage[];

  constructor(
    private readonly frame: Frame,
    readonly traversal: Traversal,
  ) {
    this.coverages = coveragesOf(frame);
  }

  /** The light that a ray brings to the eye through any blended surfaces, and how much of it they and its hit stop. */
  follow(start: PathRay): { radiance: Vec3; coverage: number } {
    const { frame } = this;
    // Once a path is blurred, nothing shows whether the rough surfaces along it reflect the scene.
    const polish = start.blur > 0 ? POLISH : polishOf(frame.settings);
    let [radiance, through] = [ZERO, 1];
    let passed: Hit | undefined;
    while (through > 0) {
      const hit = this.traversal.closestHit(queryOf(frame, start, passed));
      probe?.noteRay(start, hit, passed);
      if (!hit) break;
      if (start.bounce === 0 && !passed) this.rays.eyeHits++;
      const surface = surfaceOf(frame, start, hit);
      const alpha = alphaOf(this.coverages, surface);
      const faded = start.bounce === 0 ? cueShare(frame, hit.t) : 0;
      probe?.noteSurface(surface, alpha * (1 - faded));
      const left = unabsorbed(surface, start.bounce > 0 ? hit.t : 0);
      const weight = scale(mul(start.weight, left), through * alpha * (1 - faded));
      const clear = clearance(frame, surface, start);
      radiance = add(radiance, mul(weight, add(glow(frame, surface, polish), this.addLights(start, surface, clear))));
      let hidden = alpha;
      if (hasBranches(surface.material, polish)) {
        const branched = this.branch({ ...start, weight, travelled: start.travelled + hit.t }, surface, clear, polish);
        radiance = add(radiance, branched.radiance);
        hidden *= 1 - branched.through;
      }
      if (faded > 0) radiance = addScaled(radiance, cueColorOf(frame), through * hidden * faded);
      through *= 1 - hidden;
      passed = hit;
    }
    return { radiance, coverage: 1 - through };
  }

  private addLights({ origin: from, bounce, blur, dice }: PathRay, met: Surface, clear: Vec3): Vec3 {
    const { frame } = this;
    const { settings } = frame;
    const roughness = Math.max(met.material.roughness, Math.min(HIGHLIGHT_SPREAD * blur, 1));
    const surface = roughness > met.material.roughness ? { ...met, material: { ...met.material, roughness } } : met;
    const eye: Eye = bounce === 0 ? cameraEye(frame) : { xyz: from, w: 1 };
    const origin = add(add(surface.position, clear), bulge(frame, surface));
    return frame.lighting.lights.reduce((sum, light, index) => {
      // Patches take turns, so that each is taken once in every few samples.
      const stride = light.kind === 'patch' ? patchStrideOf(settings) : 1;
      if ((index + dice.index) % stride !== 0) return sum;
      let share = scale(lightShare(frame, light, surface, eye), stride);
      if (settings.shadows && light.shadows && largest(share) !== 0) {
        this.rays.shadow++;
        const pair = FOR.light + PAIRS_PER_BOUNCE * (bounce + 256 * index);
        const spreads = light.radius > 0 && distributes(settings);
        const aimed = spreads
          ? spreadLight(light, origin, sobolPair({ ...dice, index: Math.floor(dice.index / stride) }, pair))
          : light;
        const query = shadowQuery(aimed, origin, cellOf(dice));
        probe?.noteShadow(this.traversal, query, index);
        share = mul(share, this.traversal.transmittance(query));
      }
      probe?.noteLight(index, share);
      return add(sum, share);
    }, ZERO);
  }

  private branch(path: PathRay, surface: Surface, clear: Vec3, polish: number): { radiance: Vec3; through: number } {
    const { frame } = this;
    const blur = distributes(frame.settings) ? blurOf(surface) : 0;
    const { reflected, refracted, mapped, through } =
      blur > 0
        ? blurredBranches(frame, surface, polish, sobolPair(path.dice, FOR.direction + PAIRS_PER_BOUNCE * path.bounce))
        : branchesAt(frame, surface, polish);
    const onward = { ...path, bounce: path.bounce + 1, blur: Math.max(path.blur, blur) };
    const mirrored = this.spawn(onward, reflected, add(surface.position, clear), 'reflection');
    const bent = this.spawn(onward, refracted, sub(surface.position, clear), 'refraction');
    return { radiance: add(mul(path.weight, mapped), add(mirrored, bent)), through };
  }

  private spawn(onward: PathRay, branch: Branch, origin: Vec3, kind: 'reflection' | 'refraction'): Vec3 {
    const { direction } = branch;
    const weight = mul(onward.weight, branch.weight);
    if (onward.bounce <= this.frame.settings.bounces && largest(weight) > (onward.bounce > FULL_BOUNCES ? FAINT : 0)) {
      this.rays[kind]++;
      probe?.noteTurn(kind);
      const { radiance, coverage } = this.follow({ ...onward, origin, direction, weight });
      return add(radiance, untraced(this.frame, { direction, weight: scale(weight, 1 - coverage) }, onward.blur));
    }
    return untraced(this.frame, { direction, weight }, onward.blur);
  }
}
