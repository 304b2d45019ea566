import { expect, test } from 'vitest';
import { Traversal } from '../../../src/cpu/trace/traverse.ts';
import { buildBvh, LEAF, LINKS_WORD, MAX_DEPTH, ROW_WORDS } from '../../../src/geometry/bvh.ts';
import { transformPoint } from '../../../src/geometry/matrix.ts';
import { add, cross, dot, sub, type Vec3, vec3At } from '../../../src/geometry/vec3.ts';
import { Preparer } from '../../../src/prepare/prepare.ts';
import type { Frame } from '../../../src/prepare/prepared.ts';
import type { SceneObject } from '../../../src/scene/schema/objects.ts';

const frameOf = (objects: SceneObject[]) =>
  new Preparer().prepare({ objects, camera: { position: [0, 0, 5], target: [0, 0, 0] } }, {});
const queryOf = (origin: Vec3, direction: Vec3) => ({
  ray: { origin, direction },
  near: 0,
  far: 1e30,
  culls: false,
  cell: 0,
});

/** Möller and Trumbore's test on every triangle, in world space. */
function bruteForce({ instances, meshes }: Frame, origin: Vec3, direction: Vec3) {
  let best: { instance: number; triangle: number; t: number } | undefined;
  for (const [instance, { mesh, toWorld }] of instances.entries()) {
    const { positions, indices } = meshes[mesh];
    for (let triangle = 0; triangle < indices.length / 3; triangle++) {
      const [a, b, c] = vec3At(indices, triangle).map((vertex) => transformPoint(toWorld, vec3At(positions, vertex)));
      const [p, q] = [cross(direction, sub(c, a)), cross(sub(origin, a), sub(b, a))];
      const [u, v, t] = [dot(sub(origin, a), p), dot(direction, q), dot(sub(c, a), q)].map(
        (x) => x / dot(sub(b, a), p),
      );
      if (u >= 0 && v >= 0 && u + v <= 1 && t > 0 && t < (best?.t ?? Infinity)) best = { instance, triangle, t };
    }
  }
  return best;
}

test('the trees find what brute force finds', () => {
  let seed = 1;
  const random = () => {
    seed = (seed * 48271) % 2147483647;
    return seed / 2 ** 30 - 1;
  };
  const point = (size: number): Vec3 => [size * random(), size * random(), size * random()];
  const positions = Array.from({ length: 200 }, () => point(1)).flatMap((at) =>
    [0, 1, 2].flatMap(() => add(at, point(0.3))),
  );
  const frame = frameOf(
    Array.from({ length: 5 }, () => ({
      shape: 'mesh',
      positions,
      translate: point(1),
      rotate: point(180),
      scale: point(2),
    })),
  );
  const traversal = new Traversal(frame);
  let hits = 0;
  for (let ray = 0; ray < 200; ray++) {
    const [origin, direction] = [point(1.5), point(1)];
    const expected = bruteForce(frame, origin, direction);
    const hit = traversal.closestHit(queryOf(origin, direction));
    expect([hit?.instance, hit?.triangle]).toEqual([expected?.instance, expected?.triangle]);
    expect(hit?.t ?? 0).toBeCloseTo(expected?.t ?? 0, 8);
    expect(traversal.transmittance(queryOf(origin, direction))[0] === 0).toBe(expected !== undefined);
    if (hit) hits++;
  }
  expect(hits).toBeGreaterThan(50);
});

test('the diagonal ray meets the triangle of the unit axes at its centre, and the unit sphere at 1 - 1/√3', () => {
  const hitOn = (object: SceneObject) => new Traversal(frameOf([object])).closestHit(queryOf([1, 1, 1], [-1, -1, -1]));
  const hit = hitOn({ shape: 'mesh', positions: [1, 0, 0, 0, 1, 0, 0, 0, 1] });
  expect(hit?.t).toBeCloseTo(2 / 3, 6);
  expect(hit?.weights).toEqual([1, 1, 1].map(() => expect.closeTo(1 / 3, 6)));
  expect(hitOn({ shape: 'sphere' })?.t).toBeCloseTo(0.42265, 2.7);
});

test.each([
  ['spread over many scales', (item: number) => 1.05 ** (item - 1500)],
  ['all in one place', () => 1],
])('the depth stays within the stack for boxes %s', (_, place) => {
  const { words, root } = buildBvh(
    Float32Array.from({ length: 6 * 3000 }, (_, i) => place(Math.floor(i / 6))),
    1,
  );
  const depthOf = (link: number): number =>
    link >= LEAF ? 0 : 1 + Math.max(...[0, 1].map((side) => depthOf(words[ROW_WORDS * link + LINKS_WORD + side])));
  expect(depthOf(root)).toBeLessThanOrEqual(MAX_DEPTH);
});
