import { expect, test } from 'vitest';
import { fuzz } from './campaign.ts';

test('every reader gives a result or an InputError for a few damaged inputs', async () => {
  const { read, refused, faults } = await fuzz({ first: 0, end: 10, seconds: 1000 });
  expect(faults).toEqual([]);
  expect(Math.min(read, refused)).toBeGreaterThan(30);
});
