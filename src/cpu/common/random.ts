// Sobol points with Owen's scrambling by hashes, after Burley. They are made in integers, so every device has the same.

import { hash } from '../../geometry/random.ts';
import type { Vec2 } from '../../geometry/vec3.ts';

/** The pairs of dimensions that a sample uses. Each bounce has its own of the last four. */
export const FOR = { pixel: 0, lens: 1, direction: 2, light: 3, choices: 4, survival: 5 } as const;
export const PAIRS_PER_BOUNCE = 4;

/** One sample of one pixel. */
export interface Dice {
  readonly pixel: Vec2;
  readonly index: number;
  readonly seed: number;
}

/** Each pixel's pairs are shuffled and scrambled apart. */
export function sobolPair({ pixel, index, seed: start }: Dice, pair: number): Vec2 {
  const seed = hash((pixel[0] | (pixel[1] << 16)) + hash(start) + hash(pair + 1));
  const shuffled = reverseBits(permuted(reverseBits(index), seed));
  // The second dimension's matrix is Pascal's triangle modulo 2.
  let second = shuffled;
  for (let level = 0; level < 5; level++) second ^= (second >>> (1 << level)) & LOW_HALVES[level];
  return [toShare(permuted(shuffled, hash(seed + 1))), toShare(permuted(second, hash(seed + 2)))];
}

/** The lower half of every 2, 4, 8, 16 and 32 bits. */
const LOW_HALVES = [0x55555555, 0x33333333, 0x0f0f0f0f, 0x00ff00ff, 0x0000ffff];

const toShare = (reversed: number): number => ((reverseBits(reversed) >>> 9) + 0.5) * 2 ** -23;

function reverseBits(bits: number): number {
  let x = bits;
  for (let level = 0; level < 5; level++) {
    x = ((x >>> (1 << level)) & LOW_HALVES[level]) | ((x & LOW_HALVES[level]) << (1 << level));
  }
  return x;
}

/** A bit changes only by the bits below it. */
function permuted(bits: number, seed: number): number {
  let x = bits ^ Math.imul(bits, 0x3d20adea);
  x = Math.imul(x + seed, (seed >>> 16) | 1);
  x ^= Math.imul(x, 0x05526c56);
  return x ^ Math.imul(x, 0x53a22864);
}
