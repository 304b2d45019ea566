import { expect, test } from 'vitest';
import { compareScene } from '../support/devices.ts';

test('terrain and a mirrored, instanced fern are alike on both devices', async () => {
  const objects = [
    { shape: 'terrain', levels: 4, seaLevel: 0.3 },
    { shape: 'ifs', preset: 'fern', depth: 3, translate: [0, 0.4, 0] },
  ] as const;
  expect(await compareScene({ objects }, { size: [96, 64] })).toMatchObject({ pass: true });
});
