import { map, splat, type Vec3, ZERO } from '../geometry/vec3.ts';
import type { Settings } from '../scene/schema/settings.ts';
import type { Frame, Gradient } from './prepared.ts';

/** What each view of work shows as white: triangles over a sample, nodes and triangles that a ray tests, triangles in a tile. */
export const HOTTEST = { overdraw: 16, bvh: 256, tiles: 1024 };

export function hottestOf({ show, method }: Settings): number {
  return HOTTEST[show === 'tiles' ? 'tiles' : method === 'trace' || method === 'path' ? 'bvh' : 'overdraw'];
}

/** The views of raw values hold 0 where nothing is hit. */
export function backgroundOf({ settings, lighting: { background } }: Frame): Gradient | null {
  return background && settings.show !== 'color' ? { top: ZERO, bottom: ZERO } : background;
}

export function showsPanorama({ settings, lighting, panorama }: Frame): boolean {
  return panorama?.behind === true && lighting.background !== null && settings.show === 'color';
}

/** The highest level of each channel. */
export function topLevelsOf({ bits }: Settings): Vec3 {
  return map(typeof bits === 'number' ? splat(bits) : bits, (count) => 2 ** count - 1);
}

/** The same frame, displayed another way. */
export function displayedWith(frame: Frame, changes: Partial<Settings>): Frame {
  return { ...frame, settings: { ...frame.settings, ...changes } };
}

export const FULL_COLOR = { dither: 'none', bits: 8, palette: 'none' } as const;
