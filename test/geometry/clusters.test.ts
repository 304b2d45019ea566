import { expect, test } from 'vitest';
import { boundClusters, CLUSTER, sortByPlace } from '../../src/geometry/clusters.ts';
import { grid } from '../support/flat-scenes.ts';

const arraysOf = ({ positions, indices }) => [new Float32Array(positions), new Uint32Array(indices)] as const;

test('the shuffled triangles of a grid fall into squares of 4 x 4 cells', () => {
  const mesh = arraysOf(grid(1, 32));
  // No triangle may start on a border between the curve's cells.
  for (const [i, x] of mesh[0].entries()) mesh[0][i] = i % 3 < 2 ? Math.min(x + 1 / 64, 1) : x;
  const triangles = Uint32Array.from({ length: 2048 }, (_, i) => (617 * i) % 2048);
  sortByPlace(triangles, ...mesh);
  expect([...triangles.toSorted()]).toEqual([...triangles.keys()]);

  const { halfSizes, cones } = boundClusters(triangles, ...mesh);
  expect(halfSizes.length).toBe((3 * 2048) / CLUSTER);
  expect(Math.max(...halfSizes)).toBe(2 / 16);
  expect([...cones]).toEqual([...cones].map((_, i) => Number(i % 4 === 2)));
});

test.each([
  ['a roof with a pitch of 30 degrees', [0, 1, 2, 1, 0, 3], [0, 0, 1, 0.5]],
  ['the roof and a sliver', [0, 1, 2, 0, 1, 1, 1, 0, 3], [0, 0, 1, 0.5]],
  ['two faces back to back', [0, 1, 2, 1, 0, 2], [0, 0, 0, 2]],
  ['a sliver alone', [0, 1, 1], [0, 0, 0, 2]],
])('the cone of %s', (_, indices, cone) => {
  const positions = [0, 0, 1, 0, 1, 1, -Math.sqrt(3), 0, 0, Math.sqrt(3), 0, 0];
  const triangles = Uint32Array.from({ length: indices.length / 3 }, (_, i) => i);
  const { cones } = boundClusters(triangles, ...arraysOf({ positions, indices }));
  expect([...cones]).toEqual(cone.map((x) => expect.closeTo(x, 6)));
});
