// Whitted's tree of rays, by recursion.

import { add, addScaled, largest, mul, scale, sub, type Vec3, ZERO } from '../../geometry/vec3.ts';
import { type Coverage, coveragesOf, cullsBacks } from '../../prepare/coverage.ts';
import { cueColorOf } from '../../prepare/effects.ts';
import { hasBranches } from '../../prepare/materials.ts';
import type { Frame } from '../../prepare/prepared.ts';
import { bulge } from '../common/bulge.ts';
import { alphaOf, type Branch, branchesAt, type Eye, glow, lightShare, untraced } from '../common/shading.ts';
import type { Surface } from '../common/surface.ts';
import { cameraEye, cueShare, type Ray } from '../common/view.ts';
import { clearance, FAR_AWAY, shadowQuery, surfaceOf } from './leave.ts';
import type { Hit, Query, Traversal } from './traverse.ts';

/** Glass doubles the rays at each bounce, so after this many a faint branch is not traced. */
const FULL_BOUNCES = 5;
const FAINT = 2 ** -10;

export interface PathRay extends Ray {
  /** 0 for the eye ray. */
  readonly bounce: number;
  /** How much of what the ray sees reaches the eye. */
  readonly weight: Vec3;
  /** The sample's cell of translucency masks. */
  readonly cell: number;
  /** From the eye to the origin, for the ray's footprint. */
  readonly travelled: number;
}

export function queryOf(frame: Frame, path: PathRay): Query {
  const { camera } = frame;
  const fromEye = path.bounce === 0;
  return {
    ray: path,
    near: fromEye ? camera.near : 0,
    far: fromEye ? camera.far : FAR_AWAY,
    culls: fromEye && cullsBacks(frame),
    cell: path.cell,
  };
}

export class Whitted {
  readonly rays = { eye: 0, eyeHits: 0, reflection: 0, refraction: 0, shadow: 0 };
  private readonly coverages: readonly Coverage[];

  constructor(
    private readonly frame: Frame,
    private readonly traversal: Traversal,
  ) {
    this.coverages = coveragesOf(frame);
  }

  /** The light that a ray brings to the eye through any blended surfaces, and how much of it they and its hit stop. */
  follow(start: PathRay): { radiance: Vec3; coverage: number } {
    const { frame } = this;
    let [radiance, through] = [ZERO, 1];
    let passed: Hit | undefined;
    while (through > 0) {
      const hit = this.traversal.closestHit({ ...queryOf(frame, start), passed });
      if (!hit) break;
      if (start.bounce === 0 && !passed) this.rays.eyeHits++;
      const surface = surfaceOf(frame, start, hit);
      const alpha = alphaOf(this.coverages, surface);
      const faded = start.bounce === 0 ? cueShare(frame, hit.t) : 0;
      const weight = scale(start.weight, through * alpha * (1 - faded));
      const path = { ...start, weight, travelled: start.travelled + hit.t };
      const clear = clearance(frame, surface, path);
      radiance = add(radiance, mul(path.weight, add(glow(frame, surface), this.addLights(path, surface, clear))));
      let hidden = alpha;
      if (hasBranches(surface.material)) {
        const branches = branchesAt(frame, surface);
        radiance = add(radiance, mul(path.weight, branches.mapped));
        radiance = add(radiance, this.spawn(path, branches.reflected, add(surface.position, clear), 'reflection'));
        radiance = add(radiance, this.spawn(path, branches.refracted, sub(surface.position, clear), 'refraction'));
        hidden *= 1 - branches.through;
      }
      if (faded > 0) radiance = addScaled(radiance, cueColorOf(frame), through * hidden * faded);
      through *= 1 - hidden;
      passed = hit;
    }
    return { radiance, coverage: 1 - through };
  }

  private addLights(path: PathRay, surface: Surface, clear: Vec3): Vec3 {
    const { frame } = this;
    const eye: Eye = path.bounce === 0 ? cameraEye(frame) : { xyz: path.origin, w: 1 };
    const origin = add(add(surface.position, clear), bulge(frame, surface));
    let radiance = ZERO;
    for (const light of frame.lighting.lights) {
      let share = lightShare(frame, light, surface, eye);
      if (frame.settings.shadows && light.shadows && largest(share) > 0) {
        this.rays.shadow++;
        share = scale(share, this.traversal.transmittance(shadowQuery(light, origin, path.cell)));
      }
      radiance = add(radiance, share);
    }
    return radiance;
  }

  private spawn(parent: PathRay, branch: Branch, origin: Vec3, kind: 'reflection' | 'refraction'): Vec3 {
    const { direction } = branch;
    const weight = mul(parent.weight, branch.weight);
    const bounce = parent.bounce + 1;
    if (bounce <= this.frame.settings.bounces && largest(weight) > (bounce > FULL_BOUNCES ? FAINT : 0)) {
      this.rays[kind]++;
      const { radiance, coverage } = this.follow({ ...parent, origin, direction, bounce, weight });
      return add(radiance, untraced(this.frame, { direction, weight: scale(weight, 1 - coverage) }));
    }
    return untraced(this.frame, { direction, weight });
  }
}
