import { expect, test } from 'vitest';
import { ruleFor } from '../src/parity.ts';
import { Preparer } from '../src/prepare/prepare.ts';

test.each([
  ['sphere', { method: 'trace' }, 0.01],
  ['box', { method: 'trace' }, 0.001],
  ['sphere', { method: 'trace', bounces: 0 }, 0.001],
  ['sphere', { method: 'raster' }, 0.001],
])('a mirror %s with %j may differ on a share of %f', (shape, settings, share) => {
  const frame = new Preparer().prepare({ objects: [{ shape, material: { mirror: [1, 1, 1] } }] }, settings);
  expect(ruleFor(frame).share).toBe(share);
});
