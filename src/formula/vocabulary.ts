// The names that a formula may use.

import type { Operation } from './functions.ts';

export const CONSTANTS: ReadonlyMap<string, number> = new Map([
  ['pi', Math.PI],
  ['π', Math.PI],
  ['tau', 2 * Math.PI],
  ['τ', 2 * Math.PI],
  ['e', Math.E],
]);

/** Functions that are operations of the graph. */
export const PRIMITIVES: ReadonlyMap<string, Operation> = new Map([
  ...(
    [
      'neg',
      'abs',
      'sign',
      'sqr',
      'sqrt',
      'exp',
      'ln',
      'sin',
      'cos',
      'tanh',
      'sinc',
      'min',
      'max',
      'pow',
      'atan2',
      'floor',
    ] as const
  ).map((name): [string, Operation] => [name, name]),
  ['sgn', 'sign'],
  ['log', 'ln'],
  ['quadric', 'spow'],
]);

/** Functions that are written in terms of others. Their arguments are a, b and c. */
export const DEFINITIONS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    inv: '1 / a',
    cubic: 'a^3',
    cbrt: 'quadric(a, 1/3)',
    tan: 'sin(a) / cos(a)',
    cot: 'cos(a) / sin(a)',
    sec: '1 / cos(a)',
    csc: '1 / sin(a)',
    asin: 'atan2(a, sqrt(1 - a^2))',
    acos: 'pi/2 - asin(a)',
    atan: 'atan2(a, 1)',
    acot: 'pi/2 - atan(a)',
    arcsin: 'asin(a)',
    arccos: 'acos(a)',
    arctan: 'atan(a)',
    sinh: '(exp(a) - exp(-a)) / 2',
    cosh: '(exp(a) + exp(-a)) / 2',
    sech: '1 / cosh(a)',
    asinh: 'ln(a + sqrt(a^2 + 1))',
    acosh: 'ln(a + sqrt(a^2 - 1))',
    atanh: 'ln((1 + a) / (1 - a)) / 2',
    log2: 'ln(a) / ln(2)',
    log10: 'ln(a) / ln(10)',
    twice: '2a',
    half: 'a / 2',
    pimul: 'pi * a',
    dg2rd: 'a * (pi / 180)',
    rd2dg: 'a * (180 / pi)',
    hypot: 'sqrt(a^2 + b^2)',
    clamp: 'min(max(a, b), c)',
    mix: 'a + (b - a) * c',
    ceil: '-floor(-a)',
    fract: 'a - floor(a)',
    mod: 'a - b * floor(a / b)',
  }),
);

export const FUNCTION_NAMES = [...PRIMITIVES.keys(), ...DEFINITIONS.keys()];

/** Known names that were typed with nothing between them, as in `xy` or `rcos`. Only the last may be a function. */
export function namesRunTogether(word: string, values: readonly string[]): string[] | undefined {
  const longestFirst = [...values, 'pi'].sort((a, b) => b.length - a.length);
  const names: string[] = [];
  for (let rest = word; rest; ) {
    const name = FUNCTION_NAMES.includes(rest) ? rest : longestFirst.find((each) => rest.startsWith(each));
    if (!name) return undefined;
    names.push(name);
    rest = rest.slice(name.length);
  }
  return names;
}

/** They jump, which a pattern may and a surface may not. */
export const JUMPING = ['floor', 'ceil', 'fract', 'mod', '%', '\\'];

export const RANDOM = ['rand', 'random', 'seed', 'crc_rand', 'crc_seed'];
export const LOGICAL = ['cond', 'if', 'not', 'and', 'or', 'nand', 'nor', 'xor', 'exor', 'eor', 'eqv'];
