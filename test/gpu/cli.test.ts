import { expect, test } from 'vitest';
import { twinray } from '../support/cli.ts';

test('compare passes on a scene, dither step included', async () => {
  const { status, out } = await twinray('compare', 'scenes/dither-and-masks.json', '--size', '96x72', '--json');
  expect(JSON.parse(out)).toMatchObject({ pass: true });
  expect(status).toBe(0);
});

test('devices lists the adapter', async () => {
  const { out } = await twinray('devices', '--json');
  expect(JSON.parse(out).adapters.length).toBeGreaterThan(0);
});
