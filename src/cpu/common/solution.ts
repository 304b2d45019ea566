// Finds the piece of a triangle that holds a point, and the light that radiosity solved for it.

import type { Vec3 } from '../../geometry/vec3.ts';
import { ELEMENT, type Solution } from '../../prepare/prepared.ts';
import type { Surface } from './surface.ts';
import type { Texel } from './texture.ts';

/** `at` is where its words start. */
function elementOf({ trees }: Solution, surface: Surface): { at: number; weights: Vec3 } {
  let link = trees[trees[surface.triangle.instance] + surface.triangle.index];
  const weights: [number, number, number] = [...surface.weights];
  while (link < ELEMENT) {
    const start = trees[link];
    const end = (start + 1) % 3;
    // The edge's middle takes the place of its farther end.
    const second = weights[end] > weights[start];
    const far = second ? start : end;
    weights[second ? end : start] -= weights[far];
    weights[far] *= 2;
    link = trees[link + 1 + Number(second)];
  }
  return { at: link - ELEMENT, weights };
}

export function sideOf(solution: Solution, surface: Surface): number {
  return 2 * solution.trees[elementOf(solution, surface).at] + Number(!surface.front);
}

export function solvedAt(solution: Solution, surface: Surface): Texel {
  const { at, weights } = elementOf(solution, surface);
  const light: Texel = [0, 0, 0, 0];
  for (let corner = 0; corner < 3; corner++) {
    const first = 4 * (2 * solution.trees[at + 1 + corner] + Number(!surface.front));
    for (let channel = 0; channel < 4; channel++) light[channel] += weights[corner] * solution.light[first + channel];
  }
  return light;
}
