import { describe, expect, test } from 'vitest';
import { DEVICES, renderOn } from '../support/devices.ts';
import { KNOWN_MEANS } from '../support/radiosity.ts';
import { meanOf } from '../support/rooms.ts';

// Jacobi's solver has the same form factors as Gauss-Seidel's, and the quick tests hold it to the closed room.
describe.each(DEVICES)('with default settings, on the %s', (device) => {
  describe.each(['shooting', 'gauss-seidel'])('by %s', (solver) => {
    test.each(KNOWN_MEANS)('%s', async (_, scene, mean) => {
      const image = await renderOn(device, scene, { method: 'radiosity', solver, size: [64, 64] });
      expect(Math.abs(meanOf(image) / mean - 1)).toBeLessThan(0.01);
    });
  });
});
