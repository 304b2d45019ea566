// Surfaces with formulas, for trace/parametric.wgsl and trace/implicit.wgsl: their rows of `bvh`, and their code.

import { intervalsInWgsl, valuesInWgsl } from '../../formula/code.ts';
import type { Program } from '../../formula/graph.ts';
import { type Implicit, type Parametric, PRIMITIVE_KINDS } from '../../geometry/exact.ts';
import { memoWeak } from '../../prepare/memo.ts';

type Surface = Parametric | Implicit;

/** A parameter is read from `bvh`, so any number of surfaces fit. */
const PARAMETER = 'package::trace::rows::floatAt';
/** The word of the first row that says which of the scene's programs a surface has. */
export const PROGRAM_WORD = 1;

/**
 * The first row has the kind, the program, whether it is flipped, and the rows before its tree. The next two have the
 * lowest and highest values of the variables, and the parameters follow.
 */
export function formulaRows(shape: Surface): Uint32Array {
  const isSheet = shape.kind === 'parametric';
  const [low, high] = isSheet
    ? [0, 1].map((end) => shape.ranges.map((range) => range[end]))
    : [shape.bounds.min, shape.bounds.max];
  const treeRow = 3 + Math.ceil(shape.parameters.length / 4);
  const floats = new Float32Array(4 * treeRow + (isSheet ? shape.tree.length : 0));
  floats.set(low, 4);
  floats.set(high, 8);
  floats.set(shape.parameters, 12);
  if (isSheet) floats.set(shape.tree, 4 * treeRow);
  const words = new Uint32Array(floats.buffer);
  words.set([PRIMITIVE_KINDS.length + (isSheet ? 1 : 2), 0, Number(isSheet && shape.flipped), treeRow]);
  return words;
}

const keyOf = memoWeak((program: Program) => JSON.stringify(program));

/** The module `generated::surfaces`, and each surface's number in it. Equal programs are there once. */
export function surfaceCode(surfaces: readonly Surface[]): { code: string; numbers: Map<Surface, number> } {
  const numbers = new Map<Surface, number>();
  const programsOf = (kind: Surface['kind']): Program[] => {
    const distinct = new Map<string, Program>();
    for (const surface of surfaces.filter((each) => each.kind === kind)) {
      distinct.set(keyOf(surface.program), surface.program);
      numbers.set(surface, [...distinct.keys()].indexOf(keyOf(surface.program)));
    }
    return [...distinct.values()];
  };
  const [sheets, fields] = [programsOf('parametric'), programsOf('implicit')];
  const code = [
    chooser('parametricAt', sheets, valuesInWgsl, ['v'], 'array<f32, 9>'),
    chooser('implicitAt', fields, valuesInWgsl, ['v'], 'array<f32, 4>'),
    chooser('implicitOver', fields, intervalsInWgsl, ['low', 'high'], 'array<vec2f, 4>'),
  ];
  return { code: code.join(''), numbers };
}

/** Each program as a function, and one more that calls the one whose number it is given. */
function chooser(
  name: string,
  programs: readonly Program[],
  write: typeof valuesInWgsl,
  vectors: string[],
  type: string,
): string {
  const calls = programs.map((_, i) => {
    const call = `return ${name}${i}(${vectors}, first);`;
    return i < programs.length - 1 ? `  if (program == ${i}u) { ${call} }\n` : `  ${call}\n`;
  });
  const head = `fn ${name}(program: u32, ${vectors.map((vector) => `${vector}: vec3f`)}, first: u32) -> ${type}`;
  return programs.length === 0
    ? ''
    : `${programs.map((program, i) => write(program, name + i, PARAMETER)).join('')}${head} {\n${calls.join('')}}\n`;
}
