// Patterns from 0 to 1 that fill space, with a period of about 1. Each tends to its mean as a pixel grows.

import { length, map, mul, scale, type Vec3 } from '../../geometry/vec3.ts';
import type { SolidSource } from '../../prepare/prepared.ts';
import type { Lookup } from './lookup.ts';
import { saturate } from './math.ts';
import { fade, fbm } from './noise.ts';
import { fract } from './texture.ts';

const sineOf = (turns: number): number => Math.sin(2 * Math.PI * turns);

/** Four harmonics, without those that are too fine for the pixel. */
const harmonics = (turns: number, width: number, strengths: number[], phase: number): number =>
  strengths.reduce((sum, strength, i) => sum + strength * fade((i + 1) * width) * sineOf((i + 1) * turns + phase), 0);

const widthOf = ({ across, down }: Lookup): number => Math.max(length(across), length(down));

/** The exact mean over a box: a square wave's integral is a triangle wave. */
export function checks({ at, across, down }: Lookup): number {
  const integral = (x: number): number => -2 * Math.abs(fract(x / 2) - 0.5);
  const [x, y, z] = map([0, 1, 2], (axis) => {
    const width = Math.max(Math.hypot(across[axis], down[axis]), 2 ** -10);
    return (integral(at[axis] + width / 2) - integral(at[axis] - width / 2)) / width;
  });
  return 0.5 - 0.5 * x * y * z;
}

export const clouds = ({ octaves, gain }: SolidSource, lookup: Lookup): number =>
  saturate(0.5 + fbm(lookup.at, widthOf(lookup), octaves, gain));

/** Veins across x. Their profile is the eighth power of a cosine. */
export function marble({ octaves, gain, turbulence }: SolidSource, lookup: Lookup): number {
  const width = widthOf(lookup);
  const crossing = Math.max(Math.abs(lookup.across[0]), Math.abs(lookup.down[0]));
  const turns = lookup.at[0] + 2 * turbulence * fbm(scale(lookup.at, 0.5), width / 2, octaves, gain);
  return (35 + harmonics(turns, crossing + 0.7 * turbulence * width, [56, 28, 8, 1], 0.25)) / 128;
}

/** Rings about y, which darken slowly and end at once. The noise is drawn out along the grain. */
export function wood({ octaves, gain, turbulence }: SolidSource, lookup: Lookup): number {
  const grain: Vec3 = [1, 0.2, 1];
  const width = Math.max(length(mul(lookup.across, grain)), length(mul(lookup.down, grain)));
  const wobble = fbm(scale(mul(lookup.at, grain), 0.5), width / 2, octaves, gain);
  const turns = Math.hypot(lookup.at[0], lookup.at[2]) + turbulence * wobble;
  return 0.5 - harmonics(turns, width * (1 + 0.2 * turbulence), [0.36, 0.15, 0.07, 0.03], 0);
}

/** A product of sines, of longitude and latitude. */
export const dimples = (lookup: Lookup): number =>
  0.5 + 0.5 * sineOf(lookup.at[0]) * sineOf(lookup.at[1]) * fade(widthOf(lookup));
