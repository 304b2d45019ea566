import { expect, test } from 'vitest';
import { failuresIn } from '../random/check.ts';
import { methodOf } from '../random/scene.ts';
import { sharedGpu } from '../support/devices.ts';

// These families compile quickly. The soak suite has them all.
test.each([3, 7].map((family) => [methodOf(family), family]))('random %s scenes agree', async (_, family) => {
  expect(await failuresIn(await sharedGpu(), family, 5)).toEqual([]);
});
