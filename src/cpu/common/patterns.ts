// Maps that are formulas.

import { valuesOf } from '../../formula/code.ts';
import { clamp, dot, map, type Vec3 } from '../../geometry/vec3.ts';
import type { FormulaSource, Relief } from '../../prepare/prepared.ts';
import type { Lookup } from './lookup.ts';
import type { Texel } from './texture.ts';

const STEEPEST = 1e6;

function resultsOf({ program, parameters, limits: [low, high], gain }: FormulaSource, { point, at }: Lookup): number[] {
  const variables = [point[0], point[1], point[2], at[0], at[1]];
  return valuesOf(program)(variables, parameters).map((result) => clamp(result, low, high) * gain);
}

export function formulaAt(source: FormulaSource, lookup: Lookup): Texel {
  const [red, green, blue] = resultsOf(source, lookup);
  return [red, green, blue, 1];
}

/** The gradient of a height in the object's own coordinates. The chain rule brings in the part that is due to u and v. */
export function formulaSlope(source: FormulaSource, { height }: Relief, lookup: Lookup): Vec3 {
  const slopes = resultsOf(source, lookup);
  const byUv: Vec3 = [slopes[3], slopes[4], 0];
  return map([0, 1, 2], (axis) => {
    const step = map([0, 1, 2], (i) => Number(i === axis));
    return clamp((slopes[axis] + dot(byUv, lookup.derivative(step))) * height, -STEEPEST, STEEPEST);
  });
}
