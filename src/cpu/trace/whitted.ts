// Whitted's tree of rays, by recursion.

import { add, largest, mul, sub, type Vec3, ZERO } from '../../geometry/vec3.ts';
import type { Frame } from '../../prepare/prepared.ts';
import { surroundings } from '../common/lights.ts';
import { type Branch, branchesAt, type Eye, glow, hasBranches, lightShare } from '../common/shading.ts';
import type { Surface } from '../common/surface.ts';
import { cameraEye, type Ray } from '../common/view.ts';
import { bulge, clearance, FAR_AWAY, shadowQuery, surfaceOf } from './leave.ts';
import type { Query, Traversal } from './traverse.ts';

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
}

export function queryOf({ camera }: Frame, path: PathRay): Query {
  const fromEye = path.bounce === 0;
  return {
    ray: path,
    near: fromEye ? camera.near : 0,
    far: fromEye ? camera.far : FAR_AWAY,
    culls: fromEye,
    cell: path.cell,
  };
}

export class Whitted {
  readonly rays = { eye: 0, eyeHits: 0, reflection: 0, refraction: 0, shadow: 0 };

  constructor(
    private readonly frame: Frame,
    private readonly traversal: Traversal,
  ) {}

  /** The light that a ray brings to the eye, or null if it hits nothing. */
  follow(path: PathRay): Vec3 | null {
    const { frame } = this;
    const hit = this.traversal.closestHit(queryOf(frame, path));
    if (!hit) return null;
    const surface = surfaceOf(frame, path, hit);
    const clear = clearance(frame, surface, path);
    const radiance = mul(path.weight, add(glow(frame, surface), this.addLights(path, surface, clear)));
    if (!hasBranches(surface.material)) return radiance;

    const branches = branchesAt(surface);
    const reflected = this.spawn(path, branches.reflected, add(surface.position, clear), 'reflection');
    const refracted = this.spawn(path, branches.refracted, sub(surface.position, clear), 'refraction');
    return add(radiance, add(reflected, refracted));
  }

  private addLights(path: PathRay, surface: Surface, clear: Vec3): Vec3 {
    const { frame } = this;
    const eye: Eye = path.bounce === 0 ? cameraEye(frame) : { xyz: path.origin, w: 1 };
    const origin = add(add(surface.position, clear), bulge(frame, surface));
    let radiance = ZERO;
    for (const light of frame.lighting.lights) {
      const share = lightShare(frame, light, surface, eye);
      if (frame.settings.shadows && largest(share) > 0) {
        this.rays.shadow++;
        if (this.traversal.anyHit(shadowQuery(light, origin, path.cell))) continue;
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
      const seen = this.follow({ origin, direction, bounce, weight, cell: parent.cell });
      if (seen) return seen;
    }
    return mul(weight, surroundings(this.frame.lighting, direction));
  }
}
