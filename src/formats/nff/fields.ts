// Writers break an entity's lines in different places, so its fields are read as words, on whichever line.

import { map, type Vec3, ZERO } from '../../geometry/vec3.ts';
import { srgbToLinear } from '../../image/srgb.ts';
import type { Scanner } from '../scanner.ts';

/** The square of this still fits single precision. */
const LARGEST = 1e18;

export function readNumber(scanner: Scanner): number {
  const { line } = scanner;
  if (!scanner.seekWord()) scanner.line = line;
  const value = scanner.number();
  if (!(Math.abs(value) <= LARGEST)) scanner.fail(`a number must be finite and within ±1e18, but this is ${value}`);
  return value;
}

export const readVec3 = (scanner: Scanner): Vec3 => [readNumber(scanner), readNumber(scanner), readNumber(scanner)];

export function readAmount(scanner: Scanner, name: string): number {
  const value = readNumber(scanner);
  if (value < 0) scanner.fail(`${name} must not be negative, but is ${value}`);
  return value;
}

export const readRgb = (scanner: Scanner): Vec3 => map(ZERO, () => readAmount(scanner, 'a colour'));

/** NFF's values went to the screen as they were, so they are sRGB. Those above 1 are plain gains. */
export const linear = (rgb: Vec3): Vec3 => map(rgb, (value) => (value < 1 ? srgbToLinear(value) : value));

export const readColor = (scanner: Scanner): Vec3 => linear(readRgb(scanner));
