import { expect, test } from 'vitest';
import { describeScene } from '../../src/info.ts';
import { load } from '../../src/load.ts';
import { corpusEntries, inCorpus } from '../support/corpus.ts';

test.each(corpusEntries())('%s has the known counts and bounds', async (file, expected) => {
  const { bounds, ...counts } = describeScene(await load(inCorpus(file)));
  const { triangles, lines = 0, points = 0 } = expected;
  expect(counts).toMatchObject({ triangles, lines, points });
  const extent = Math.max(...expected.max.map((value, axis) => value - expected.min[axis]));
  const errors = ['min', 'max'].flatMap((end) =>
    bounds[end].map((value, axis) => Math.abs(value - expected[end][axis])),
  );
  expect(Math.max(...errors)).toBeLessThan(1e-4 * extent);
});
