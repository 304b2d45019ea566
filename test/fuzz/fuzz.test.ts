import { expect, test } from 'vitest';
import { fuzz } from './campaign.ts';
import { TARGETS } from './targets.ts';

test('every reader gives a result or an InputError for a few damaged inputs', async () => {
  const [targets, each] = [Object.keys(TARGETS), 12];
  const { read, refused, faults } = await fuzz({ targets, first: 0, end: each, seconds: 1000 });
  expect(faults).toEqual([]);
  expect(read + refused).toBe(each * targets.length);
  expect(Math.min(read, refused)).toBeGreaterThan(each);
});
