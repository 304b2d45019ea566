import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { describeScene } from '../../src/info.ts';
import { load } from '../../src/load.ts';

const corpus = process.env.TWINRAY_CORPUS ?? '../shared/corpus';
const entries = Object.entries(JSON.parse(readFileSync(join(corpus, 'expected.json'), 'utf8')));
const madeOfFaces = entries.filter(
  ([file, { triangles, lines, points }]) => /\.obj$/i.test(file) && triangles && !lines && !points,
);

test.each(madeOfFaces)('%s has the known triangles and bounds', async (file, expected) => {
  const { triangles, bounds } = describeScene(await load(join(corpus, file)));
  expect(triangles).toBe(expected.triangles);
  const extent = Math.max(...expected.max.map((value, axis) => value - expected.min[axis]));
  const errors = ['min', 'max'].flatMap((end) =>
    bounds[end].map((value, axis) => Math.abs(value - expected[end][axis])),
  );
  expect(Math.max(...errors)).toBeLessThan(1e-4 * extent);
});
