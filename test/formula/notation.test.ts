import { expect, test } from 'vitest';
import { valuesOf } from '../../src/formula/code.ts';
import { compileSurface, mayUseTime } from '../../src/scene/surfaces.ts';

const surface = (f) => ({ shape: 'implicit', f, parameters: { r: 5, height: 7 }, time: 0.5 }) as const;

function valueAt234(f) {
  const { program, parameters } = compileSurface(surface(f), 'ball');
  return valuesOf(program)([2, 3, -4], parameters)[0];
}

test.each([
  ['x^2 + y^2 = z^2 + 1', -4],
  ['2xyz', -48],
  ['xy^2', 18],
  ['x^yz', -32],
  ['rcos(pix)', 5],
  ['sin^2(x) + cos²(x)', 1],
  ['|x| + 2|z| - |x - |z| |x', 6],
  ['|x(1 + |z|)|', 10],
  ['3√(x + 2) + √9', 9],
  ['x⁴ + y^{2}', 25],
  ['sin(30°) + cos(τ)', 1.5],
  ['hypot(x, y, 6)', 7],
  ['arctan(1) sec(pi/3)', Math.PI / 2],
])('%s is %d', (f, value) => {
  expect(valueAt234(f)).toBeCloseTo(value, 12);
});

test.each([
  ['sinx', 'sin needs brackets, as in sin(x)'],
  ['u + v', 'unknown name "u"; use one of x, y, z, t, r, height, pi'],
  ['hieght', 'did you mean "height"?'],
  ['sin^-1(x)', 'asin(u)'],
  ['|x + y', 'this bar is never closed'],
  ['x + y)', 'this bracket was never opened'],
  ['x = y = z', '"=" compares'],
])('%s is refused', (f, cause) => {
  expect(() => valueAt234(f)).toThrow(cause);
});

test('the time is noticed wherever it is written', () => {
  const formulas = ['x - T', 'sin(2pit)', 'xt', '2πt', 'sqrt(height) + tan(tau x)'];
  expect(formulas.map((f) => mayUseTime(surface(f)))).toEqual([true, true, true, true, false]);
});
