import { expect, test } from 'vitest';
import { Preparer } from '../../src/prepare/prepare.ts';

test('the part of a lamp that a section cuts away gives no light', () => {
  const preparer = new Preparer();
  const objects = [{ shape: 'plane', translate: [5, 0, 0], material: { emission: 1 } }];
  const lightCutAt = (x) =>
    preparer
      .prepare({ objects, studio: false, sections: [{ point: [x, 0, 0], normal: [1, 0, 0] }] })
      .lighting.lights.reduce((sum, { intensity }) => sum + intensity[0], 0);
  expect(lightCutAt(4.5) / lightCutAt(7)).toBeCloseTo(0.25, 1);
  expect(lightCutAt(3)).toBe(0);
});
