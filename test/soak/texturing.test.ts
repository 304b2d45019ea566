import { expect, test } from 'vitest';
import { compareScene } from '../support/devices.ts';
import { everyTexture } from '../support/textured.ts';

test('the devices agree on every kind of texture, by trace', async () => {
  expect(await compareScene(everyTexture(), { method: 'trace' })).toMatchObject({ pass: true });
});
