// From the keys of a surface that has formulas to its program.

import { InputError } from '../errors.ts';
import { valuesOf } from '../formula/code.ts';
import { compile, type Formula } from '../formula/compile.ts';
import type { Program } from '../formula/graph.ts';
import { FUNCTION_NAMES } from '../formula/vocabulary.ts';
import type { Vec2 } from '../geometry/vec3.ts';
import { parameterNames, parameterValues } from './schema/formulas.ts';
import type { SceneObject } from './schema/objects.ts';

export type FormulaSurface = Extract<SceneObject, { shape: 'parametric' | 'heightfield' | 'implicit' }>;

export const hasFormulas = (object: SceneObject): object is FormulaSurface =>
  object.shape === 'parametric' || object.shape === 'heightfield' || object.shape === 'implicit';

export interface Compiled {
  /** Gives x, y and z; or for an implicit surface, f. */
  readonly program: Program;
  readonly parameters: readonly number[];
  /** Of u and v. */
  readonly ranges: readonly Vec2[];
}

export function compileSurface(object: FormulaSurface, at: string): Compiled {
  const parameters = parameterValues(object, object.time ?? 0);
  const programOf = (variables: string[], outputs: [string, Formula][]): Program =>
    compile({
      outputs: outputs.map(([key, formula]) => [`${at}.${key}`, formula]),
      variables,
      parameters: parameterNames(object),
      macros: object.let,
      equation: object.shape === 'implicit',
      at,
    });
  if (object.shape === 'implicit')
    return { program: programOf(['x', 'y', 'z'], [['f', object.f]]), parameters, ranges: [] };

  const coordinates =
    object.shape === 'parametric' ? { x: object.x, y: object.y, z: object.z } : { x: 'u', f: object.f, z: '-v' };
  const program = programOf(['u', 'v'], Object.entries(coordinates));
  const ranges = (['u', 'v'] as const).map((name): Vec2 => {
    const ends = programOf(
      ['u', 'v'],
      (object[name] ?? [0, 1]).map((end, i) => [`${name}[${i}]`, end]),
    );
    if (ends.nodes.some(({ op }) => op === 'variable'))
      throw new InputError('must not depend on u or v', { at: `${at}.${name}` });
    const [from, to] = valuesOf(ends)([], parameters);
    if (!(from < to)) throw new InputError(`must rise, not run from ${from} to ${to}`, { at: `${at}.${name}` });
    return [from, to];
  });
  return { program, parameters, ranges };
}

/** It may say so of a surface that does not, which only costs time. */
export function mayUseTime(object: FormulaSurface): boolean {
  const { x, y, z, f, u = [], v = [] } = { x: '', y: '', z: '', f: '', u: undefined, v: undefined, ...object };
  const words = [x, y, z, f, ...u, ...v, ...Object.values(object.let ?? {})]
    .join()
    .toLowerCase()
    .match(/\p{L}[\p{L}\d_]*/gu);
  const declared = Object.keys({ ...object.let, ...object.parameters }).map((name) => name.toLowerCase());
  // It may be run together with other names, as in 2pit.
  return (words ?? []).some((word) => word.includes('t') && ![...FUNCTION_NAMES, 'tau', ...declared].includes(word));
}
