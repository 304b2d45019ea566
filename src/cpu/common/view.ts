// The camera, and the band of the picture that is being drawn.

import type { Band } from '../../backend.ts';
import { addScaled, largest, map, negate, type Vec2, type Vec3 } from '../../geometry/vec3.ts';
import type { Frame, PixelMap, Plane } from '../../prepare/prepared.ts';
import { SUBPIXELS } from '../../prepare/samples.ts';
import { saturate } from './math.ts';
import type { Eye } from './shading.ts';
import type { Footprint } from './surface.ts';

export interface Ray {
  readonly origin: Vec3;
  readonly direction: Vec3;
}

function valueAt({ centre, perX, perY }: PixelMap, x: number, y: number): Vec3 {
  return addScaled(addScaled(centre, perX, x), perY, y);
}

/** `offset` is in subpixels from the pixel's centre. The ray's parameter is the depth. */
export function eyeRay({ camera, settings: { size } }: Frame, pixel: Vec2, offset: Vec2): Ray {
  const x = pixel[0] + (1 - size[0]) / 2 + offset[0] / SUBPIXELS;
  const y = pixel[1] + (1 - size[1]) / 2 + offset[1] / SUBPIXELS;
  return { origin: valueAt(camera.rayOrigin, x, y), direction: valueAt(camera.rayDirection, x, y) };
}

/** How far apart the eye rays of neighbouring pixels are at a depth. */
export function eyeFootprint({ camera: { rayOrigin, rayDirection } }: Frame, depth: number): Footprint {
  return [addScaled(rayOrigin.perX, rayDirection.perX, depth), addScaled(rayOrigin.perY, rayDirection.perY, depth)];
}

export const planeAt = (plane: Plane, p: Vec3): number =>
  plane[0] * p[0] + plane[1] * p[1] + plane[2] * p[2] + plane[3];

export const depthAt = ({ camera }: Frame, position: Vec3): number => planeAt(camera.depthPlane, position);

/** The share of a point's light that depth cueing replaces. */
export function cueShare({ settings, camera: { depthRange } }: Frame, depth: number): number {
  return settings.depthCue * saturate((depth - depthRange[0]) / (depthRange[1] - depthRange[0]));
}

export const inBand = ({ settings: { size } }: Frame, { top, height }: Band, [x, y]: Vec2): boolean =>
  x >= 0 && x < size[0] && y >= top && y < top + height;

export function* pixelsOf({ settings: { size } }: Frame, { top, height }: Band): Generator<Vec2> {
  for (let y = top; y < top + height; y++) for (let x = 0; x < size[0]; x++) yield [x, y];
}

/** The square that reaches this many pixels each way. */
export function pixelsAround([x, y]: Vec2, reach: number): Vec2[] {
  const pixels: Vec2[] = [];
  for (let down = -reach; down <= reach; down++) {
    for (let right = -reach; right <= reach; right++) pixels.push([x + right, y + down]);
  }
  return pixels;
}

export function filmIndex({ settings: { size } }: Frame, band: Band, pixel: Vec2): number {
  return (pixel[1] - band.top) * size[0] + pixel[0];
}

export function cameraEye({ camera: { rayOrigin, rayDirection } }: Frame): Eye {
  const parallel = largest(map(rayDirection.perX, Math.abs)) === 0;
  return parallel ? { xyz: negate(rayDirection.centre), w: 0 } : { xyz: rayOrigin.centre, w: 1 };
}
