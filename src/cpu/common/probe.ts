// While a pixel is probed, shading takes notes of the first surface that its sample meets, and of every ray.

import { add, addScaled, largest, normalize, sub, type Vec3, ZERO } from '../../geometry/vec3.ts';
import type { Frame } from '../../prepare/prepared.ts';
import type { RayNote, SurfaceNotes } from '../../prepare/probe.ts';
import type { Hit, Query } from '../trace/hits.ts';
import type { PathRay } from '../trace/leave.ts';
import type { Traversal } from '../trace/traverse.ts';
import { isTangent } from './geometry.ts';
import { type Surface, uvAt } from './surface.ts';
import { depthAt, type Ray } from './view.ts';

/** A ray without an end is noted this far, as a share of the distance that the camera is focused at. */
const ENDLESS_REACH = 0.35;

/** Undefined in an ordinary frame, so `probe?.note(…)` does not even work out its arguments. */
export let probe: Probe | undefined;

export class Probe {
  surface: SurfaceNotes | null = null;
  readonly rays: RayNote[] = [];
  /** The notes of the surface that is being shaded, if it is the first. */
  private noting: SurfaceNotes | null = null;
  private nextKind: RayNote['kind'] = 'eye';
  private level = 0;

  constructor(private readonly frame: Frame) {}

  watch(draw: () => void): void {
    probe = this;
    try {
      draw();
    } finally {
      probe = undefined;
    }
  }

  noteSurface(surface: Surface, presence: number): void {
    this.noting = this.surface ? null : notesOf(this.frame, surface, presence);
    this.surface ??= this.noting;
  }

  noteShare(name: 'emission' | 'ambient' | 'environment', radiance: Vec3): void {
    if (this.noting) this.noting[name] = radiance;
  }

  /** `lit` includes `ambient`. */
  noteGlow(emission: Vec3, ambient: Vec3, lit: Vec3): void {
    if (this.noting) Object.assign(this.noting, { emission, ambient, environment: sub(lit, ambient) });
  }

  noteLight(index: number, radiance: Vec3): void {
    if (this.noting) this.noting.lights[index] = radiance;
  }

  /** Says what the next ray is. */
  noteTurn(kind: 'reflection' | 'refraction'): void {
    this.nextKind = kind;
  }

  noteRay(ray: PathRay, hit: Hit | null, passed?: Hit): void {
    this.level = ray.bounce;
    const kind = passed ? 'onward' : this.nextKind;
    this.rays.push({ kind, level: this.level, instance: hit?.instance, ...this.endsOf(ray, passed?.t ?? 0, hit?.t) });
  }

  /** Shading asks only whether the light gets through, so what stops it is looked for here. */
  noteShadow(traversal: Traversal, query: Query, light?: number): void {
    const blocker = largest(traversal.transmittance(query)) === 0 ? traversal.closestHit(query) : null;
    const end = blocker?.t ?? (query.far < 1e20 ? query.far : undefined);
    const ends = this.endsOf(query.ray, 0, end);
    this.rays.push({ kind: 'shadow', level: this.level + 1, instance: blocker?.instance, light, ...ends });
  }

  private endsOf({ origin, direction }: Ray, start: number, end?: number): Pick<RayNote, 'from' | 'to'> {
    const { camera, origin: shift } = this.frame;
    const at = (t: number): Vec3 => add(addScaled(origin, direction, t), shift);
    // An eye ray that meets nothing should still reach the scene.
    const reach = camera.focus * (this.rays.length === 0 ? 1 + ENDLESS_REACH : ENDLESS_REACH);
    return { from: at(start), to: end === undefined ? addScaled(at(start), normalize(direction), reach) : at(end) };
  }
}

function notesOf(frame: Frame, surface: Surface, presence: number): SurfaceNotes {
  const { triangle, weights, normal, material, position } = surface;
  return {
    instance: triangle.instance,
    triangle: triangle.index,
    exact: isTangent(triangle.indices),
    depth: depthAt(frame, position),
    weights,
    normal,
    uv: uvAt(frame, surface),
    color: material.color,
    presence,
    emission: ZERO,
    ambient: ZERO,
    environment: ZERO,
    lights: frame.lighting.lights.map(() => ZERO),
  };
}
