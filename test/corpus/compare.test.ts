import { expect, test } from 'vitest';
import { load } from '../../src/load.ts';
import { corpusEntries, inCorpus } from '../support/corpus.ts';
import { compareScene } from '../support/devices.ts';

test.each(corpusEntries())('%s passes compare', async (file) => {
  const scene = await load(inCorpus(file));
  for (const method of ['raster', 'trace']) {
    expect(await compareScene(scene, { method, size: [96, 72] }), method).toMatchObject({ pass: true });
  }
});
