import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../src/errors.ts';
import { intervalsOf, valuesInWgsl, valuesOf } from '../../src/formula/code.ts';
import { withDerivatives } from '../../src/formula/derive.ts';
import { anyFormula, programOf } from '../support/formulas.ts';

const at = (text, u = 3, v = 2, keys = {}) => valuesOf(programOf(text, keys))([u, v], [])[0];
const near = (values, digits) => values.map((value) => expect.closeTo(value, digits));

test.each([
  ['-u^2', -9],
  ['2^3^2', 512],
  ['2**-v', 0.25],
  ["u'2", 9],
  ['3U + 2(u + V)', 19],
  ['(u)(v) u²', 54],
  ['1/2u', 1.5],
  ['2π - 2PI', 0],
  ['1e1 - 2e / e', 8],
  ['u − v × 2', -1],
  ['LOG(Exp(u))', 3],
  ['atan2(0, -1)', Math.PI],
  ['cosh(u)^2 - sinh(u)^2', 1],
  ['acos(-0.5) + asin(v - 1)', (7 * Math.PI) / 6],
  ['quadric(-v, 2) + cbrt(-27)', -7],
  ['(-v)^u', -8],
  ['min(5, u, v, 7)', 2],
  ['rd2dg(pimul(half(1)))', 90],
  ['sin(5 * (u - 3)) / (u - 3)', 5],
  ['sqrt(-u) + (u - 3) / (v - 2)', 0],
])('%s at (3, 2) is %d', (text, value) => {
  expect(at(text)).toBeCloseTo(value, 10);
});

test("the thesis's worked values", () => {
  expect(valuesOf(withDerivatives(programOf('sin(12u)(u+v)'), 2))([3, 2], [])).toEqual(
    near([-4.95889, -8.6696, -0.99178], 4),
  );
  expect(
    intervalsOf(programOf('sin(U)(U+V)'))(
      [
        [0, 1],
        [0, 0.4],
      ],
      [],
    ),
  ).toEqual([near([0, 1.1781], 4)]);
  expect(intervalsOf(programOf('u*u'))([[-1, 2]], [])).toEqual([[0, 4]]);
  expect(
    intervalsOf(programOf('u*v'))(
      [
        [1, 2],
        [-3, 4],
      ],
      [],
    ),
  ).toEqual([[-6, 8]]);
  const cone = programOf(['sin(12*u)*(u+v)', 'cos(12*u)*(v+u)', '-2.5*(u+v)']);
  expect(valuesOf(cone)([1, 2], [])).toEqual(near([-1.60972, 2.53156, -7.5], 5));
  expect(cone.nodes.filter(({ op }) => op === 'add')).toHaveLength(1);
});

test('macros use each other in any order and case, and parameters stay out of the code', () => {
  const program = programOf('X + k', { macros: { x: '2 r', R: 'u + K' }, parameters: ['k'] });
  expect([1, 10].map((k) => valuesOf(program)([3, 0], [k])[0])).toEqual([9, 36]);
  expect(valuesInWgsl(programOf('secret', { macros: { secret: 'u' } }), 'f')).not.toContain('secret');
});

test.each([
  ['sin(u) + cso(v)', 'f: unknown function "cso"; did you mean "cos"?\n    sin(u) + cso(v)\n             ^'],
  ['2 * (u + 1', 'this bracket is never closed\n    2 * (u + 1\n        ^'],
  ['u +', 'ends where a number, a name or "(" should follow'],
  ['u + rand(1)', '"rand" gives random numbers'],
  ['floor(u)', '"floor" jumps'],
  ['u < v', '"<" compares'],
  ['cond(u, 1, 2)', '"cond" chooses'],
  ['sin u', 'sin needs brackets'],
  ['atan2(u)', 'atan2 takes 2 arguments, not 1'],
  ['mix(u, v)', 'mix takes 3 arguments, not 2'],
  ['0,5 * u', 'decimals take a point'],
  ['1/0', 'divides by zero'],
  ['constructor', 'unknown name "constructor"'],
  [`${'('.repeat(200)}u${')'.repeat(200)}`, 'nests more than 100 deep'],
  ['u+'.repeat(3000), 'is longer than 4000 characters'],
])('%.30s is refused', (text, message) => {
  expect(() => programOf(text)).toThrow(message);
});

test('a macro that needs itself is refused', () => {
  expect(() => programOf('a', { macros: { a: 'b + 1', b: '2a' } })).toThrow(
    'surface.let.b: "a" is defined by itself: a uses b uses a',
  );
});

const number = fc.integer({ min: -3000, max: 3000 }).map((n) => n / 997);
const share = fc.integer({ min: 0, max: 8 }).map((n) => n / 8);

test('intervals enclose the values, and those of the derivatives', () => {
  fc.assert(
    fc.property(anyFormula, number, number, share, share, share, (text, u, v, size, s, t) => {
      const program = withDerivatives(programOf(text), 2);
      const ranges = intervalsOf(program)(
        [
          [u, u + size],
          [v, v + size],
        ],
        [],
      );
      for (const [i, value] of valuesOf(program)([u + s * size, v + t * size], []).entries()) {
        expect(Math.max(ranges[i][0] - value, value - ranges[i][1])).toBeLessThanOrEqual(1e-9 * (1 + Math.abs(value)));
      }
    }),
    { seed: 1, numRuns: 3000 },
  );
});

test('derivatives match differences wherever those agree among themselves', () => {
  let checked = 0;
  fc.assert(
    fc.property(anyFormula, number, number, (text, u, v) => {
      const evaluate = valuesOf(withDerivatives(programOf(text), 2));
      const [value, slope] = evaluate([u, v], []);
      const [left, right] = [-1e-6, 1e-6].map((step) => (evaluate([u + step, v], [])[0] - value) / step);
      if (Math.abs(left - right) > 1e-4 || Math.abs(value) > 30 || Math.abs(left) < 1e-3) return;
      checked++;
      expect(Math.abs(slope - left) / (1 + Math.abs(left))).toBeLessThan(1e-3);
    }),
    { seed: 2, numRuns: 3000 },
  );
  expect(checked).toBeGreaterThan(1000);
});

test('any text gives finite values or an InputError', () => {
  const pieces = fc.constantFrom(
    ...'u v 2 .5 1e9 e ( ) ( ) + - * / ^ ** , sin( exp( pow( min( ² % < π ; " ` $ {'.split(' '),
    ' ',
    '\n',
  );
  fc.assert(
    fc.property(
      fc.oneof(
        fc.array(pieces, { maxLength: 12 }).map((each) => each.join('')),
        fc.string({ unit: 'binary' }),
      ),
      (text) => {
        try {
          expect(valuesOf(withDerivatives(programOf(text), 2))([0, -1], []).every(Number.isFinite)).toBe(true);
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
        }
      },
    ),
    { seed: 3, numRuns: 5000 },
  );
});
