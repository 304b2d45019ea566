import { describe, expect, test } from 'vitest';
import { DEVICES, renderOn } from '../support/devices.ts';
import { distinct, flatScene, grid, reds, square, unlit } from '../support/flat-scenes.ts';

describe.each(DEVICES)('at full size on the %s', (device) => {
  test('a 4K picture is drawn to its last pixel, within the baseline limits', async () => {
    const scene = flatScene(2160, [square(2000, { material: unlit(0.5) })]);
    const image = await renderOn(device, scene, { size: [3840, 2160], samples: 4 });
    expect(distinct(reds(image.rgba))).toEqual([188]);
  });

  test('4.5 million triangles, more than one row of workgroups holds, cover each pixel once', async () => {
    const part = grid(32, 375);
    const objects = Array.from({ length: 16 }, (_, i) => ({
      ...part,
      translate: [64 * (i % 4) - 96, 64 * (i >> 2) - 96, 0],
    }));
    expect(distinct(reds((await renderOn(device, flatScene(256, objects), { show: 'cost' })).linear))).toEqual([1]);
  });
});
