// Gradient noise. The lattice is hashed in integers, so every device makes the same pattern.

import { add, dot, map, scale, splat, sub, type Vec3 } from '../../geometry/vec3.ts';
import { saturate } from './math.ts';

/** A direction in the cube from -1 to 1. */
function latticeGradient([x, y, z]: Vec3): Vec3 {
  let hash = (Math.imul(x, 0x9e3779b1) + Math.imul(y, 0x85ebca77) + Math.imul(z, 0xc2b2ae3d) + 0x27d4eb2f) | 0;
  hash = Math.imul(hash ^ (hash >>> 16), 0x7feb352d);
  hash = Math.imul(hash ^ (hash >>> 15), 0x846ca68b);
  return map([2, 12, 22], (shift) => ((hash >>> shift) & 1023) * (2 / 1023) - 1);
}

/** Smooth, with a mean of 0, and seldom beyond 0.5 either way. */
function noise(point: Vec3): number {
  const cell = map(point, Math.floor);
  const within = sub(point, cell);
  const [x, y, z] = map(within, (t) => t * t * t * (t * (6 * t - 15) + 10));
  let sum = 0;
  for (let index = 0; index < 8; index++) {
    const far: Vec3 = [index & 1, (index >> 1) & 1, index >> 2];
    const share = (far[0] ? x : 1 - x) * (far[1] ? y : 1 - y) * (far[2] ? z : 1 - z);
    sum += share * dot(latticeGradient(add(cell, far)), sub(within, far));
  }
  return sum;
}

/** How much is kept of a wave, by how many of its periods a pixel spans. None is left at Nyquist's limit. */
export const fade = (periods: number): number => saturate(2 - 4 * periods);

/** Fractional Brownian motion: each octave is twice as fine, and `gain` times as strong. A pixel is `width` wide. */
export function fbm(point: Vec3, width: number, octaves: number, gain: number): number {
  let sum = 0;
  for (let octave = 0; octave < octaves && width * 2 ** octave < 1; octave++) {
    const frequency = 2 ** octave;
    // The shift keeps the lattices, on which noise is zero, from lining up with each other or with a face.
    const shifted = add(scale(point, frequency), splat(0.37 * (octave + 1)));
    sum += gain ** octave * fade((width * frequency) / 2) * noise(shifted);
  }
  return sum;
}
