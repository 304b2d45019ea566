// Code for both devices, from a checked graph. Only operation names and numbers go into it, never the user's text.

import { FUNCTIONS } from './functions.ts';
import type { Node, Program } from './graph.ts';
import { INTERVALS, type Interval } from './intervals.ts';

/** Gives the program's outputs. */
export type Evaluator<Value> = (variables: ArrayLike<Value>, parameters: ArrayLike<number>) => Value[];

interface Language {
  leaf(node: Extract<Node, { value: number }>): string;
  call(op: string, args: string): string;
}

function statements({ nodes }: Program, keyword: string, { leaf, call }: Language): string {
  const expressions = nodes.map((node) => {
    if (!('a' in node)) return leaf(node);
    return call(node.op, FUNCTIONS[node.op].length === 1 ? `n${node.a}` : `n${node.a}, n${node.b}`);
  });
  return expressions.map((expression, index) => `  ${keyword} n${index} = ${expression};\n`).join('');
}

const results = ({ outputs }: Program): string => outputs.map((index) => `n${index}`).join(', ');

function javaScript<Value>(
  library: object,
  exactly: (number: string) => string,
): (program: Program) => Evaluator<Value> {
  const known = new WeakMap<Program, Evaluator<Value>>();
  const language: Language = {
    leaf: ({ op, value }) =>
      op === 'variable' ? `v[${value}]` : exactly(op === 'constant' ? `${value}` : `p[${value}]`),
    call: (op, args) => `f.${op}(${args})`,
  };
  const build = (program: Program): Evaluator<Value> =>
    new Function(
      'f',
      `return (v, p) => {\n${statements(program, 'const', language)}  return [${results(program)}];\n};`,
    )(library);
  return (program) => {
    const evaluator = known.get(program) ?? build(program);
    known.set(program, evaluator);
    return evaluator;
  };
}

export const valuesOf = javaScript<number>(FUNCTIONS, (number) => number);
export const intervalsOf = javaScript<Interval>(INTERVALS, (number) => `[${number}, ${number}]`);

const wgslNumber = (value: number): string =>
  `f32(${Math.fround(Math.abs(value) < 1e-30 ? 0 : value).toExponential()})`;

/** The WGSL function that gives a parameter by its index, unless another is named. */
export const PARAMETER = 'package::formula::parameters::parameter';

/** `fn name(v: vec3f, first: u32) -> array<f32, N>`. Its parameters' indices start at `first`. `type` is that of `v`. */
export function valuesInWgsl(program: Program, name: string, parameter = PARAMETER, type = 'vec3f'): string {
  const body = statements(program, 'let', {
    leaf: ({ op, value }) =>
      op === 'variable' ? `v[${value}]` : op === 'constant' ? wgslNumber(value) : wgslParameter(parameter, value),
    call: (op, args) => `package::formula::functions::${op}Of(${args})`,
  });
  return `fn ${name}(v: ${type}, first: u32) -> array<f32, ${program.outputs.length}> {\n${body}  return array(${results(program)});\n}\n`;
}

/** `fn name(low: vec3f, high: vec3f, first: u32) -> array<vec2f, N>`, over a box of the variables. */
export function intervalsInWgsl(program: Program, name: string, parameter = PARAMETER): string {
  const body = statements(program, 'let', {
    leaf: ({ op, value }) =>
      `vec2f(${op === 'variable' ? `low[${value}], high[${value}]` : op === 'constant' ? wgslNumber(value) : wgslParameter(parameter, value)})`,
    call: (op, args) => `package::formula::intervals::${op}Over(${args})`,
  });
  const type = `array<vec2f, ${program.outputs.length}>`;
  return `fn ${name}(low: vec3f, high: vec3f, first: u32) -> ${type} {\n${body}  return array(${results(program)});\n}\n`;
}

const wgslParameter = (reader: string, index: number): string => `${reader}(first + ${index}u)`;
