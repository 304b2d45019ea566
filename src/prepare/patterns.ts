// Formulas that vary a material. Their reach is not known beforehand, so the material holds a stand-in, of which the
// map gives a multiple. It depends on no parameter, so changing one changes no shader.

import { valuesOf } from '../formula/code.ts';
import { withDerivatives } from '../formula/derive.ts';
import { add, clamp, map, scale, splat, type Vec2, type Vec3, vec3At, ZERO } from '../geometry/vec3.ts';
import { compilePattern, PATTERN_VARIABLES } from '../scene/patterns.ts';
import { parameterValues } from '../scene/schema/formulas.ts';
import type { FullBump, Pattern } from '../scene/schema/textures.ts';
import type { FormulaSource, MapTarget, PreparedMap, PreparedMaterial } from './prepared.ts';

export interface PatternUse {
  readonly source: FormulaSource;
  /** Both ends are a typical result, for a file format that has no formulas. */
  readonly range: NonNullable<PreparedMap['range']>;
  /** It is placed in its own way: by UVs and in space at once. */
  readonly projection: 'formula';
}

/** The others are shares of light, from 0 to 1. */
const LIMITS: Partial<Record<MapTarget, Vec2>> = { emission: [0, 1e6], shininess: [0, 1e6], ior: [0.1, 10] };
const SLOPE_LIMITS: Vec2 = [-1e9, 1e9];
const USUAL_IOR = 1.5;

export function splitPattern(pattern: Pattern, target: MapTarget, at: string): { most: Vec3; use: PatternUse } {
  const { nodes, outputs } = compilePattern(pattern, at);
  const standIn = target === 'ior' ? USUAL_IOR : 1;
  const source: FormulaSource = {
    kind: 'formula',
    program: { nodes, outputs: [0, 1, 2].map((channel) => outputs[channel % outputs.length]) },
    parameters: parameterValues(pattern, 0),
    limits: LIMITS[target] ?? [0, 1],
    gain: 1 / standIn,
  };
  const mean = meanOf(source);
  return { most: splat(standIn), use: { source, projection: 'formula', range: { low: mean, high: mean } } };
}

export function bumpPattern(bump: Extract<FullBump, Pattern>, at: string): PatternUse & typeof bump {
  const { nodes, outputs } = withDerivatives(compilePattern(bump, at), PATTERN_VARIABLES.length);
  const program = { nodes, outputs: outputs.slice(1) };
  const parameters = parameterValues(bump, 0);
  const source: FormulaSource = { kind: 'formula', program, parameters, limits: SLOPE_LIMITS, gain: 1 };
  return { ...bump, source, projection: 'formula', range: { low: ZERO, high: ZERO } };
}

const PROBES = 32;
/** Irrational steps scatter the probes evenly. */
const PROBE_STEPS = [2, 3, 5, 7, 11].map(Math.sqrt);

/** Over x, y and z from -1 to 1, and u and v from 0 to 1. */
function meanOf({ program, parameters, limits, gain }: FormulaSource): Vec3 {
  const results = Array.from({ length: PROBES }, (_, i) => {
    const probe = PROBE_STEPS.map((step) => (step * (i + 1)) % 1).map((x, axis) => (axis < 3 ? 2 * x - 1 : x));
    return map(vec3At(valuesOf(program)(probe, parameters), 0), (x) => clamp(x, ...limits));
  });
  return scale(results.reduce(add), gain / PROBES);
}

const isTimed = (source: PreparedMap['source']): source is FormulaSource =>
  source.kind === 'formula' && source.program.nodes.some((node) => node.op === 'parameter' && node.value === 0);

export const usesTime = ({ maps }: PreparedMaterial): boolean => maps.some(({ source }) => isTimed(source));

/** The materials as they stand at a time. What does not depend on it keeps its identity. */
export function materialsAt(materials: readonly PreparedMaterial[], time: number): readonly PreparedMaterial[] {
  if (time === 0 || !materials.some(usesTime)) return materials;
  const later = ({ source, ...rest }: PreparedMap): PreparedMap => ({
    ...rest,
    source: isTimed(source) ? { ...source, parameters: [time, ...source.parameters.slice(1)] } : source,
  });
  return materials.map((material) => (usesTime(material) ? { ...material, maps: material.maps.map(later) } : material));
}
