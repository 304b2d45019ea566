// What the radiosity solver asks of a device. A patch has two sides: side 2p is the front of patch p, and 2p + 1 its back.

import type { Vec3 } from '../geometry/vec3.ts';

/** Rays leave a patch from this many points, in turn. */
export const POINTS_PER_PATCH = 32;
/** The rays of a gathering shot: one workgroup. */
export const RAYS_PER_GATHER = 64;
/** Light lands in whole numbers, so that the order of the sums does not matter. This many make a weight of 1. */
export const QUANTA = 1024;

/**
 * The ways in which light is found that has not bounced: by points on lamps and the sky, by rays that may meet them,
 * and from the directional, point and spot lights. The first two share their light by multiple importance sampling.
 */
export const ARRIVALS = ['sources', 'rays', 'lights'] as const;
export type ArrivalKind = (typeof ARRIVALS)[number];

/** Some rays from one side. */
export interface Shot {
  readonly side: number;
  /** Of the side's own sequence of samples. */
  readonly first: number;
  readonly count: number;
  readonly weight: Vec3;
}

/**
 * `gather` gives each side the weighted sum of what arrives along its rays. `shoot` gives each side the weight of the
 * rays that land on it. They leave diffusely, or with an `arrival`, as that light leaves a mirror or a glass.
 */
export interface Volley {
  readonly pass: 'gather' | 'shoot';
  readonly arrival: ArrivalKind | null;
  readonly shots: readonly Shot[];
}

/** Four words for each point of each patch: its instance, its triangle, and the bits of two barycentric weights. */
export type PatchPoints = Uint32Array;

export const sidesOf = (points: PatchPoints): number => points.length / (2 * POINTS_PER_PATCH);
