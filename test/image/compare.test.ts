import { expect, test } from 'vitest';
import { InputError } from '../../src/errors.ts';
import { compare } from '../../src/image/compare.ts';
import { differenceImage } from '../../src/image/difference.ts';

function picture(pixel, width = 40, height = 25) {
  const rgba = new Uint8ClampedArray(Array.from({ length: width * height }, (_, i) => pixel(i)).flat());
  return { width, height, rgba, linear: new Float32Array(rgba.length) };
}
const grey = (level) => picture(() => [level, level, level, 255]);
const spotted = (count) => picture((i) => [100, 100, 100, i < count ? 253 : 255]);

test('identical pictures give finite numbers', () => {
  expect(compare(grey(9), grey(9))).toEqual({ pass: true, differing: 0, maxError: 0, psnr: 100, flip: 0 });
});

test('one level everywhere passes, at 48.13 dB', () => {
  expect(compare(grey(9), grey(10))).toMatchObject({ pass: true, maxError: 1 / 255, psnr: expect.closeTo(48.13) });
});

test('one pixel in a thousand may differ, and alpha counts', () => {
  expect(compare(grey(100), spotted(1))).toMatchObject({ pass: true, differing: 0.001 });
  expect(compare(grey(100), spotted(2)).pass).toBe(false);
});

test('different sizes are bad input', () => {
  expect(() =>
    compare(
      grey(0),
      picture(() => [0, 0, 0, 0], 25, 40),
    ),
  ).toThrow(InputError);
});

test('FLIP is 1 for green against blue, and 0.967 for black against white', () => {
  expect(
    compare(
      picture(() => [0, 255, 0, 255]),
      picture(() => [0, 0, 255, 255]),
    ).flip,
  ).toBeCloseTo(1, 3);
  expect(compare(grey(0), grey(255)).flip).toBeCloseTo(0.9674, 3);
});

test('the difference picture is red where pixels differ, and dim grey elsewhere', () => {
  expect([...differenceImage(grey(100), spotted(1)).rgba.subarray(0, 8)]).toEqual([255, 0, 0, 255, 35, 35, 35, 255]);
});
