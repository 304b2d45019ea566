// What a device tells of one pixel. The shading code takes these notes as it works; see common/probe on either side.

import type { Vec2, Vec3 } from '../geometry/vec3.ts';
import { methodOf } from './plan.ts';
import type { Frame } from './prepared.ts';
import { AT_CENTRES } from './samples.ts';

export type Rgba = readonly [number, number, number, number];

/** The first surface that a sample meets. */
export interface SurfaceNotes {
  readonly instance: number;
  readonly triangle: number;
  /** It is a true surface, so `triangle` and `weights` mean nothing. */
  readonly exact: boolean;
  readonly depth: number;
  readonly weights: Vec3;
  readonly normal: Vec3;
  readonly uv: Vec2;
  readonly color: Vec3;
  /** How much of the light below reaches the eye, after opacity and depth cueing. */
  readonly presence: number;
  emission: Vec3;
  ambient: Vec3;
  /** Also radiosity's solution, or a path's sample of the lamps and the sky. */
  environment: Vec3;
  /** After shadows, for each of the frame's lights. */
  readonly lights: Vec3[];
}

/** One stretch of a ray, in the scene's own coordinates. */
export interface RayNote {
  /** `onward` continues a ray past a see-through surface. */
  readonly kind: 'eye' | 'reflection' | 'refraction' | 'onward' | 'shadow';
  /** In the tree, which is listed depth first. The eye ray's is 0. */
  readonly level: number;
  readonly from: Vec3;
  /** A ray without an end is cut short. */
  readonly to: Vec3;
  /** What it ends on, if that is a surface. */
  readonly instance?: number;
  /** What a shadow ray aims at, unless that is a sample of the lamps and the sky. */
  readonly light?: number;
}

export interface Reading {
  readonly surface: SurfaceNotes | null;
  /** All the light of the sample that the notes are of. */
  readonly sample: Vec3;
  /** The pixel, from all its samples. */
  readonly linear: Rgba;
  readonly rgba: Rgba;
  /** Only the twin notes them. */
  readonly rays: readonly RayNote[];
}

/**
 * The one sample that notes are taken of. The rasteriser shades at the middle of a pixel's samples, so it is the centre.
 * The tracers spread their rays by the count of samples, so they keep their settings and draw the first.
 */
export function notedFrame(picture: Frame): Frame {
  const frame = picture.moments?.[0] ?? picture;
  const centred = methodOf(frame) === 'raster' || frame.settings.sampler === 'corners';
  return {
    ...frame,
    settings: centred ? { ...frame.settings, ...AT_CENTRES } : frame.settings,
    run: { first: 0, count: 1, selective: true, noted: true },
  };
}

/** Makes a selective run skip all the pixels of an empty film but one. */
export function openOnly(film: Float32Array | Float64Array, pixels: number, index: number): void {
  for (let i = 0; i < pixels; i++) if (i !== index) film[4 * i + 3] = -2;
}

export function rgbaAt(channels: ArrayLike<number>, index: number): Rgba {
  return [channels[4 * index], channels[4 * index + 1], channels[4 * index + 2], channels[4 * index + 3]];
}

export const rgbAt = (channels: ArrayLike<number>, index: number): Vec3 => [
  channels[4 * index],
  channels[4 * index + 1],
  channels[4 * index + 2],
];
