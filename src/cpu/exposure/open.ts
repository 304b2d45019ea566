import type { Sums } from './sums.ts';

/** Tells the method which pixels it may skip. Whatever is blended over them, they stay negative. */
export function open(film: Float64Array, { chosen }: Sums): void {
  for (const [index, wanted] of chosen.entries()) if (!wanted) film[4 * index + 3] = -2;
}
