// Exact integer edge functions. They need 47 bits at most, and a double holds 53.

import type { Vec2 } from '../../geometry/vec3.ts';
import { cullsBacks } from '../../prepare/coverage.ts';
import type { Frame, Instance } from '../../prepare/prepared.ts';

/** At (x, y) an edge's function is stepX·x + stepY·y + atOrigin. */
export interface Edge {
  readonly stepX: number;
  readonly stepY: number;
  readonly atOrigin: number;
}

/** 1 if the vertices run clockwise on the screen, -1 if they run the other way, and 0 if they lie on a line. */
export function windingOf(a: Vec2, b: Vec2, c: Vec2): number {
  return Math.sign((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]));
}

export function isDrawn(frame: Frame, { material, mirrored }: Instance, winding: number): boolean {
  const front = mirrored ? winding > 0 : winding < 0;
  return front || (winding !== 0 && (frame.materials[material].doubleSided || !cullsBacks(frame)));
}

export function edgeOf(from: Vec2, to: Vec2, winding: number): Edge {
  const stepX = (from[1] - to[1]) * winding;
  const stepY = (to[0] - from[0]) * winding;
  return { stepX, stepY, atOrigin: fillBias(stepX, stepY) - stepX * from[0] - stepY * from[1] };
}

/**
 * The top-left rule. A sample exactly on an edge belongs to the triangle on its right, or failing that, below it.
 * Taking 1 from the other edges' functions lets one test, `>= 0`, serve all.
 */
function fillBias(stepX: number, stepY: number): number {
  return stepX > 0 || (stepX === 0 && stepY > 0) ? 0 : -1;
}

export const isInside = ({ stepX, stepY, atOrigin }: Edge, x: number, y: number): boolean =>
  stepX * x + stepY * y + atOrigin >= 0;
