// The materials' formulas: the code of `package::generated::patterns`, and the uniform of formula/parameters.wgsl.

import { DeviceError } from '../errors.ts';
import { PARAMETER, valuesInWgsl } from '../formula/code.ts';
import { held } from '../formula/functions.ts';
import { memoWeak } from '../prepare/memo.ts';
import type { FormulaSource, Frame } from '../prepare/prepared.ts';
import type { Gpu } from './gpu.ts';

const MOST_PARAMETERS = 4096;
const VARIABLES = 'array<f32, 5>';

export interface Patterns {
  readonly code: string;
  readonly parameters: readonly number[];
  /** Which function a formula is, and where its parameters start. */
  readonly places: ReadonlyMap<FormulaSource, { pattern: number; first: number }>;
}

/** Formulas that differ only in their parameters' values share a function. */
export const patternsOf = memoWeak((materials: Frame['materials']): Patterns => {
  const [values, slopes] = [new Map<string, number>(), new Map<string, number>()];
  const functions: string[] = [];
  const parameters: number[] = [];
  const starts = new Map<string, number>();
  const places = new Map<FormulaSource, { pattern: number; first: number }>();
  for (const { source, relief } of materials.flatMap(({ maps }) => maps)) {
    if (source.kind !== 'formula') continue;
    const known = relief ? slopes : values;
    const [programKey, parametersKey] = [JSON.stringify(source.program), source.parameters.join()];
    const pattern = known.get(programKey) ?? functions.length;
    const first = starts.get(parametersKey) ?? parameters.length;
    if (!known.has(programKey)) functions.push(valuesInWgsl(source.program, `pattern${pattern}`, PARAMETER, VARIABLES));
    if (!starts.has(parametersKey)) parameters.push(...source.parameters);
    known.set(programKey, pattern);
    starts.set(parametersKey, first);
    places.set(source, { pattern, first });
  }
  const choosers = [chooser('patternValues', values.values(), 3), chooser('patternSlopes', slopes.values(), 5)];
  return { code: [...functions, ...choosers].join(''), parameters, places };
});

function chooser(name: string, patterns: Iterable<number>, outputs: number): string {
  const type = `array<f32, ${outputs}>`;
  const cases = Array.from(patterns, (i) => `    case ${i}u: { return pattern${i}(v, first); }\n`).join('');
  const body = `  switch (pattern) {\n${cases}    default: { return ${type}(); }\n  }\n`;
  return `fn ${name}(pattern: u32, v: ${VARIABLES}, first: u32) -> ${type} {\n${body}}\n`;
}

export function uploadParameters(gpu: Gpu, { parameters }: Patterns): void {
  if (parameters.length === 0) return;
  if (parameters.length > MOST_PARAMETERS) {
    throw new DeviceError(
      `the materials' formulas have ${parameters.length} parameters, over the limit of ${MOST_PARAMETERS}`,
    );
  }
  const padded = new Float32Array(MOST_PARAMETERS);
  padded.set(parameters.map(held));
  gpu.resources.uniform('formulaParameters', padded);
}
