// What a ray asks of the scene, and what it finds.

import { largest, ONE, scale, type Vec3 } from '../../geometry/vec3.ts';
import type { PreparedMaterial } from '../../prepare/prepared.ts';
import type { Mapped } from '../common/maps.ts';
import { type Triangle, triangleOf } from '../common/surface.ts';
import type { Ray } from '../common/view.ts';
import type { Boundary } from './csg.ts';
import { tangentTriangle } from './tangent.ts';

export interface Query {
  readonly ray: Ray;
  readonly near: number;
  readonly far: number;
  /** Passes through the backs of single-sided materials. */
  readonly culls: boolean;
  /** As a shadow ray, it passes through glass. */
  readonly tints?: boolean;
  /** Of translucency masks, from `maskCell`. */
  readonly cell: number;
  /** Only what follows this hit counts. */
  readonly passed?: Hit;
}

export interface Hit {
  readonly instance: number;
  /** On a true surface, its leaf. */
  readonly triangle: number;
  readonly t: number;
  /** Barycentric. */
  readonly weights: Vec3;
  /** Only on a true surface. */
  readonly boundary?: Boundary;
}

export function precedes(a: Hit, b: Hit): boolean {
  return (a.t - b.t || a.instance - b.instance || a.triangle - b.triangle) < 0;
}

export function triangleAt(scene: Mapped, { instance, triangle, boundary }: Hit): Triangle {
  const { mesh, toWorld } = scene.instances[instance];
  const { exact } = scene.meshes[mesh];
  return boundary && exact
    ? tangentTriangle(instance, toWorld, exact, boundary)
    : triangleOf(scene, instance, triangle);
}

/** The share of a shadow ray that crosses one face of a glass. */
export function tintOf({ color, transmission, mirror, metallic, ior, constantWeights }: PreparedMaterial): Vec3 {
  if (constantWeights) return scale(ONE, transmission);
  return scale(color, transmission * (1 - largest(mirror)) * (1 - metallic) * (1 - ((ior - 1) / (ior + 1)) ** 2));
}
