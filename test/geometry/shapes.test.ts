import { expect, test } from 'vitest';
import { box, cone, disk, plane, sphere, torus } from '../../src/geometry/shapes.ts';
import { cross, dot, length, normalize, sub, vec3At } from '../../src/geometry/vec3.ts';
import { weld } from '../../src/geometry/weld.ts';

const { PI } = Math;

test.each([
  ['sphere', sphere(96), 4 * PI, (4 / 3) * PI],
  ['box', box(), 6, 1],
  ['cylinder', cone(1, true, 96), 4 * PI, PI],
  ['cone', cone(0, true, 96), PI * (1 + Math.SQRT2), PI / 3],
  ['torus', torus(0.25, 96), PI * PI, (PI * PI) / 8],
  ['plane', plane(), 1, 0],
  ['disk', disk(0.5, 96), 0.75 * PI, 0],
])('the %s has its area and volume, faces along its normals, and no cracks', (_, mesh, area, volume) => {
  const welded = weld(mesh.positions);
  const edges = new Set();
  const total = { area: 0, volume: 0 };
  let agreement = 1;
  for (let at = 0; at < mesh.indices.length; at += 3) {
    const corners = [...mesh.indices.subarray(at, at + 3)];
    const [a, b, c] = corners.map((vertex) => vec3At(mesh.positions, vertex));
    const normal = cross(sub(b, a), sub(c, a));
    total.area += length(normal) / 2;
    total.volume += dot(a, normal) / 6;
    for (const [i, vertex] of corners.entries()) {
      agreement = Math.min(agreement, dot(normalize(normal), vec3At(mesh.normals, vertex)));
      edges.add(`${welded[vertex]} ${welded[corners[(i + 1) % 3]]}`);
    }
  }
  expect(total.area / area).toBeCloseTo(1, 2);
  expect(Math.abs(total.volume - volume)).toBeLessThanOrEqual(0.005 * volume);
  expect(agreement).toBeGreaterThan(0.99);
  expect([...edges].every((edge) => edges.has(edge.split(' ').reverse().join(' ')))).toBe(volume > 0);
});
