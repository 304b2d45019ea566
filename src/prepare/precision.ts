import { InputError } from '../errors.ts';

/** Refuses what the GPU would get as infinity or NaN. Numbers that are each allowed can still multiply to that. */
export function checkPrecision<Part extends object>(part: Part, at: string): Part {
  if (fits(part)) return part;
  throw new InputError('has a number that is too large or too small for single precision', { at });
}

function fits(value: unknown): boolean {
  if (typeof value === 'number') return Number.isFinite(Math.fround(value));
  return typeof value !== 'object' || value === null || Object.values(value).every(fits);
}
