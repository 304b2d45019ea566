import { expect, test } from 'vitest';
import { compareDevices } from '../../src/parity.ts';
import { Preparer } from '../../src/prepare/prepare.ts';
import { openGpu, sharedCpu, sharedGpu } from '../support/devices.ts';
import { flatScene, square } from '../support/flat-scenes.ts';

const frame = new Preparer().prepare(
  flatScene(64, [square(20.5, { material: { model: 'lambert' } })], {
    lights: [{ type: 'directional', direction: [1, -1, -2] }],
  }),
);

test('the shaders as they are pass', async () => {
  expect((await compareDevices(await sharedGpu(), sharedCpu(), frame)).comparison.pass).toBe(true);
});

test.each([
  [
    'a wrong fill rule',
    'raster/edges.wgsl',
    'select(vec3i(-1), vec3i(0), topLeft)',
    'select(vec3i(0), vec3i(-1), topLeft)',
  ],
  ['a dropped tile', 'raster/tiles.wgsl', 'atomicLoad(seen) == 0u', 'tileOf(pixel) != 5u && atomicLoad(seen) == 0u'],
  ['a flipped normal', 'common/surface.wgsl', 'select(-world, world,', 'select(world, -world,'],
])('%s is caught', async (_, file, right, wrong) => {
  const gpu = await openGpu({}, (shaders) => {
    expect(shaders[file]).toContain(right);
    return { ...shaders, [file]: shaders[file].replace(right, wrong) };
  });
  const { comparison } = await compareDevices(gpu, sharedCpu(), frame).finally(() => gpu.dispose());
  expect(comparison.pass).toBe(false);
});
