import { expect, test } from 'vitest';
import { platform } from '#platform';
import { buildBvh } from '../../src/geometry/bvh.ts';
import { buildBvhInParts } from '../../src/geometry/bvh-parts.ts';
import { meshBvh, unbuiltMeshes } from '../../src/prepare/acceleration.ts';
import { Preparer } from '../../src/prepare/prepare.ts';
import { TreeBuilder } from '../../src/trees.ts';

const bytesOf = ({ words }) => Buffer.from(words.buffer);

test.each([3, 40, 5000])('a tree built in parts of %i is the tree built whole', async (partSize) => {
  const boxes = Float32Array.from(
    { length: 6000 },
    (_, i) => Math.sin(Math.floor(i / 6) * (1 + (i % 3))) ** 9 + (i % 6 > 2) / 99,
  );
  const parts = await buildBvhInParts(boxes, 2, partSize, async (...part) => buildBvh(...part));
  const whole = buildBvh(boxes, 2);
  expect([parts.root, bytesOf(parts).equals(bytesOf(whole))]).toEqual([whole.root, true]);
});

test('threads build a large tree, with progress', async () => {
  const frame = new Preparer().prepare({ objects: [{ shape: 'sphere', segments: 400 }] }, { method: 'trace' });
  const builder = new TreeBuilder(platform.workers);
  const progress = [];
  await builder.build(unbuiltMeshes(frame), { onProgress: (done) => progress.push(done) });
  builder.dispose();
  expect([progress.length > 2, progress.at(-1), unbuiltMeshes(frame)]).toEqual([true, 1, []]);
  expect(bytesOf(meshBvh(frame.meshes[0])).equals(bytesOf(meshBvh({ ...frame.meshes[0] })))).toBe(true);
});
