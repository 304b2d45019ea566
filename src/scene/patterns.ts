// From a material's formulas to their programs.

import { compile } from '../formula/compile.ts';
import type { Program } from '../formula/graph.ts';
import { parameterNames } from './schema/formulas.ts';
import type { Material } from './schema/materials.ts';
import type { Pattern } from './schema/textures.ts';

export const PATTERN_VARIABLES = ['x', 'y', 'z', 'u', 'v'];

/** It has an output for each formula. `at` is the key path of the material's value. */
export function compilePattern(pattern: Pattern, at: string): Program {
  const { formula } = pattern;
  return compile({
    outputs:
      typeof formula === 'object'
        ? formula.map((part, i) => [`${at}.formula[${i}]`, part])
        : [[`${at}.formula`, formula]],
    variables: PATTERN_VARIABLES,
    parameters: parameterNames(pattern),
    macros: pattern.let,
    at,
    jumps: true,
  });
}

export function checkPatterns(material: Material, at: string): void {
  for (const [key, value] of Object.entries(material)) {
    if (typeof value === 'object' && 'formula' in value) compilePattern(value, `${at}.${key}`);
  }
}
