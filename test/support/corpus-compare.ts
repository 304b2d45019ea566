import { expect } from 'vitest';
import { load } from '../../src/load.ts';
import { inCorpus } from './corpus.ts';
import { compareScene } from './devices.ts';

/** Each method has its own test file: they share few shaders, so two workers can take one each. */
export async function expectComparePasses(file: string, method: 'raster' | 'trace') {
  const scene = await load(inCorpus(file));
  expect(await compareScene(scene, { method, size: [96, 72] })).toMatchObject({ pass: true });
}
