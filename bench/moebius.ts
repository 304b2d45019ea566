// A Möbius strip whose formulas both twinray and POV-Ray read.

import type { Vec2 } from '../src/geometry/vec3.ts';

export const STRIP = {
  x: '(1 + v * cos(u / 2)) * cos(u)',
  y: 'v * sin(u / 2)',
  z: '(1 + v * cos(u / 2)) * sin(u)',
} as const;

export const STRIP_EYE = [0, 2.6, 2.6] as const;

/** It differs at each step, so that every run builds its own tree of bounds. */
export const halfWidthAt = (step: number): number => 0.4 + 0.001 * Math.sin(step);

export const stripSize = (tiny: boolean): Vec2 => (tiny ? [100, 75] : [500, 375]);
