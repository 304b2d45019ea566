// Finds the points of a surface that take no part in the exchange of light.

import { weighted } from '../cpu/common/math.ts';
import { ownLight } from '../cpu/common/shading.ts';
import type { Surface } from '../cpu/common/surface.ts';
import { frameAround } from '../cpu/common/warps.ts';
import { liftOf, surfaceFrom } from '../cpu/radiosity/shots.ts';
import type { Hit } from '../cpu/trace/hits.ts';
import { FAR_AWAY } from '../cpu/trace/leave.ts';
import { Traversal } from '../cpu/trace/traverse.ts';
import { add, addScaled, dot, largest, length, negate, type Vec3 } from '../geometry/vec3.ts';
import { coveragesOf } from '../prepare/coverage.ts';
import { SOLID_MASK } from '../prepare/masks.ts';
import type { Frame, PreparedLight } from '../prepare/prepared.ts';

/** Three ways around a normal, just above the surface. */
const AROUND: readonly Vec3[] = [
  [1, 0, 0.05],
  [-0.5, 0.87, 0.05],
  [-0.5, -0.87, 0.05],
];

export class Probe {
  private readonly traversal: Traversal;
  /** For each instance, whether it can be dark inside. One that holds a light is a room. */
  private readonly solid: readonly boolean[];

  /** `lights` include the patches that stand for emitters. */
  constructor(
    private readonly frame: Frame,
    lights: readonly PreparedLight[],
  ) {
    this.traversal = new Traversal(frame);
    const places = lights.filter(({ kind }) => kind !== 'directional').map(({ position }) => position);
    this.solid = frame.instances.map(({ bounds: { min, max }, material }, instance) => {
      const { transmission, backEmission } = frame.materials[material];
      const holdsLight = places.some((place) => place.every((x, axis) => x > min[axis] && x < max[axis]));
      return !holdsLight && !backEmission && transmission === 0 && !coveragesOf(frame)[instance].blends;
    });
  }

  /** Whether a ray that comes to the point meets something else there, as on the second of two equal faces, or a hole. */
  isCovered(surface: Surface): boolean {
    const { position, faceNormal, triangle } = surface;
    const { mask, blends } = coveragesOf(this.frame)[triangle.instance];
    if (mask !== SOLID_MASK || blends) return false;
    const height = 4 * length(liftOf(this.frame, surface));
    const hit = this.cast(addScaled(position, faceNormal, height), negate(faceNormal), 2 * height);
    return hit?.instance !== triangle.instance || hit.triangle !== triangle.index;
  }

  /** Whether the point lies inside a solid, as a floor does under a box. */
  isBuried(surface: Surface): boolean {
    const origin = add(surface.position, liftOf(this.frame, surface));
    const axes = frameAround(surface.faceNormal);
    let holder: number | undefined;
    return AROUND.every((way) => {
      const direction = weighted(axes, way);
      const hit = this.cast(origin, direction, FAR_AWAY);
      holder ??= hit?.instance;
      if (!hit || hit.instance !== holder || !this.solid[holder]) return false;
      return dot(surfaceFrom(this.frame, hit.instance, hit.triangle, hit.weights, false).faceNormal, direction) > 0;
    });
  }

  /** Whether something dark lies within `gap` above the point, as a lamp's back does under a ceiling. */
  isScreened(surface: Surface, gap: number): boolean {
    const { frame } = this;
    const hit = this.cast(add(surface.position, liftOf(frame, surface)), surface.faceNormal, gap);
    if (!hit) return false;
    const { mask, blends, tints } = coveragesOf(frame)[hit.instance];
    const screen = surfaceFrom(frame, hit.instance, hit.triangle, hit.weights, false);
    const front = dot(screen.faceNormal, surface.faceNormal) < 0;
    return mask === SOLID_MASK && !blends && !tints && largest(ownLight({ ...screen, front })) === 0;
  }

  private cast(origin: Vec3, direction: Vec3, far: number): Hit | null {
    const ray = { origin, direction };
    return this.traversal.closestHit({ ray, near: 0, far, culls: false, tints: false, cell: 0, passed: undefined });
  }
}
