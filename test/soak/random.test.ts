import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { failuresIn } from '../random/check.ts';
import { methodOf } from '../random/scene.ts';
import { openGpu } from '../support/devices.ts';
import { times } from '../support/dice.ts';

const FAMILIES = times(28, (family) => ({ family, method: methodOf(family) }));
/** The twin takes ten times as long to solve a scene as to draw one. */
const sizeOf = (method: string) => (method === 'radiosity' ? 4 : 20);

/** Scenes in which rounding decides more pixels than `compare` allows so small a picture. */
const ILL_CONDITIONED = {
  '0:6': 'one sample lies on an outline, and the Gaussian filter spreads it over five pixels',
};

describe.each([
  { driver: 'swiftshader', software: true, families: FAMILIES },
  { driver: 'llvmpipe', software: true, families: FAMILIES },
  { driver: 'llvmpipe', software: false, families: FAMILIES.filter(({ method }) => method === 'raster') },
])('on $driver, with software kernels $software', ({ driver, software, families }) => {
  let gpu: Awaited<ReturnType<typeof openGpu>>;
  beforeAll(async () => {
    vi.stubEnv('TWINRAY_ADAPTER', driver);
    gpu = await openGpu({ software });
  });
  afterAll(() => gpu.dispose());

  test.each(families)('the random $method scenes of family $family agree', async ({ family, method }) => {
    const failures = await failuresIn(gpu, family, sizeOf(method));
    expect(failures.filter((name) => !(name in ILL_CONDITIONED))).toEqual([]);
  });
});
