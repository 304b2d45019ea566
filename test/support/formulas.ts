import fc from 'fast-check';
import { compile } from '../../src/formula/compile.ts';

export const programOf = (text: string | string[], keys = {}) =>
  compile({ outputs: [text].flat().map((each) => ['f', each]), variables: ['u', 'v'], at: 'surface', ...keys });

const UNARY = [
  'sin',
  'cos',
  'abs',
  'sqr',
  'sqrt',
  'exp',
  'ln',
  'tanh',
  'sinc',
  'atan',
  'cbrt',
  'tan',
  'asin',
  'sinh',
  'neg',
];
const BINARY = ['min', 'max', 'pow', 'quadric', 'atan2', 'hypot'];

/** Well-formed formulas of u and v. */
export const anyFormula = fc.letrec((tie) => ({
  formula: fc.oneof(
    { maxDepth: 4, depthSize: 'large' },
    fc.constantFrom('u', 'v', 'u', 'v', '2', '0.7', '3', '-1.5'),
    fc.tuple(fc.constantFrom(...UNARY), tie('formula')).map(([name, a]) => `${name}(${a})`),
    fc.tuple(fc.constantFrom(...BINARY), tie('formula'), tie('formula')).map(([name, a, b]) => `${name}(${a}, ${b})`),
    fc
      .tuple(tie('formula'), fc.constantFrom('+', '-', '*', '/'), tie('formula'))
      .map(([a, op, b]) => `(${a} ${op} (${b} + u / 7))`),
  ),
})).formula;
