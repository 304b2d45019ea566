import { describe, expect, test } from 'vitest';
import { transformPoint } from '../../src/geometry/matrix.ts';
import { displaceMidpoints } from '../../src/geometry/terrain.ts';
import { determinant } from '../../src/geometry/transform.ts';
import { distance, vec3At } from '../../src/geometry/vec3.ts';
import { describeScene } from '../../src/info.ts';
import { flatten } from '../../src/prepare/flatten.ts';

const place = (object: object) => flatten({ objects: [object as never] });
const land = (keys: object) => place({ shape: 'terrain', levels: 4, ...keys })[0].mesh;
const ifs = (keys: object) => place({ shape: 'ifs', ...keys });

describe('terrain', () => {
  test.each([0, 1, 5])('each of two triangles becomes 4^%i, with no cracks', (levels) => {
    const { indices, normals, colors } = land({ levels });
    expect(indices.length / 3).toBe(2 * 4 ** levels);
    const edges = new Set(Array.from(indices, (from, i) => `${from} ${indices[i % 3 === 2 ? i - 2 : i + 1]}`));
    const open = [...edges].filter((edge) => !edges.has(edge.split(' ').reverse().join(' ')));
    expect([edges.size, open.length]).toEqual([indices.length, 4 * 2 ** levels]);
    expect([...(normals ?? []), ...(colors ?? [])].every(Number.isFinite)).toBe(true);
  });

  test.each([0.5, 0.9])('the deviation falls by 2^-h a level, for h = %d', (h) => {
    const heights = displaceMidpoints(7, h, 9);
    for (const level of [7, 8, 9]) {
      const step = 2 ** (9 - level);
      const squares = [];
      for (let z = 0; z <= 512; z += 2 * step) {
        for (let at = 513 * z + step; at < 513 * z + 512; at += 2 * step)
          squares.push((heights[at] - (heights[at - step] + heights[at + step]) / 2) ** 2);
      }
      const deviation = Math.sqrt(squares.reduce((a, b) => a + b) / squares.length);
      expect(deviation / 2 ** (-h * level)).toBeCloseTo(1, 1);
    }
  });

  test('a seed gives one land, which more levels only refine', () => {
    const [coarse, fine] = [2, 3].map((levels) => displaceMidpoints(3, 0.8, levels));
    expect(coarse.map((_, i) => fine[18 * Math.floor(i / 5) + 2 * (i % 5)])).toEqual(coarse);
    expect(land({ seed: 3, size: [2, 2] })).toEqual(land({ seed: 3, size: 2 }));
    expect(land({ seed: 4 }).positions).not.toEqual(land({ seed: 3 }).positions);
  });

  test('it fills its size and height, down to a blue sea', () => {
    const keys = { levels: 5, size: [4, 6], height: 2, seaLevel: 0.25 } as const;
    const { bounds } = describeScene({ objects: [{ shape: 'terrain', ...keys }] });
    expect(bounds).toEqual({ min: [-2, 0.5, -3], max: [2, 2, 3] });
    const { positions, colors = new Float32Array() } = land(keys);
    const sea = positions.findIndex((y, i) => i % 3 === 1 && y === 0.5);
    const [red, , blue] = vec3At(colors.subarray((4 * (sea - 1)) / 3), 0);
    expect(blue).toBeGreaterThan(4 * red);
  });
});

describe('iterated function systems', () => {
  test.each([
    ['sierpinski', 3, 64],
    ['menger', 2, 400],
    ['koch', 0, 1],
    ['tree', 3, 1 + 3 + 9 + 27],
    ['fern', 1, 4],
  ])('%s at depth %i is %i instances of one mesh', (preset, depth, count) => {
    const copies = ifs({ preset, depth });
    expect([copies.length, new Set(copies.map(({ mesh }) => mesh)).size]).toEqual([count, 1]);
  });

  test('a sponge keeps 20/27 of its volume a level', () => {
    const volume = ifs({ preset: 'menger', depth: 2 }).reduce((sum, { matrix }) => sum + determinant(matrix), 0);
    expect(volume).toBeCloseTo((20 / 27) ** 2, 12);
  });

  test("Koch's curve is unbroken, and has dimension 1.26186", () => {
    const ends = ifs({ preset: 'koch', depth: 4, children: [{ shape: 'box' }] }).map(({ matrix }) =>
      [-0.5, 0.5].map((x) => transformPoint(matrix, [x, 0, 0])),
    );
    for (let i = 1; i < ends.length; i++) expect(distance(ends[i - 1][1], ends[i][0])).toBeLessThan(1e-12);
    expect(Math.log(ends.length) / -Math.log(distance(ends[0][0], ends[0][1]))).toBeCloseTo(1.26186, 5);
  });

  test("one's own maps give Cantor's set, and stop at the smallest size", () => {
    const maps = [0, 6].map((x) => ({ scale: 1 / 3, translate: [x, 0, 0] }));
    const copies = ifs({ maps, depth: 64, smallest: 0.2, translate: [1, 0, 0], material: { color: 1 } });
    expect(copies.map(({ matrix }) => matrix[12])).toEqual([1, 3, 7, 9]);
    expect(copies[3].material).toEqual({ color: 1 });
  });
});

test.each([
  [{ shape: 'terrain', levels: 11 }, /levels.*at most 10/],
  [{ shape: 'ifs' }, /needs a preset or maps/],
  [{ shape: 'ifs', preset: 'menger', depth: 64 }, /depth.*more than 100,000 copies/],
  [{ shape: 'ifs', preset: 'menger', children: [{ shape: 'ifs', preset: 'koch' }] }, /more than 100,000 copies/],
  [{ shape: 'csg', operation: 'union', children: [{ shape: 'terrain', levels: 1 }] }, /not closed/],
  [{ shape: 'csg', operation: 'union', children: [{ shape: 'ifs', preset: 'koch' }] }, /cannot be part of a csg/],
])('%j is refused', (object, cause) => expect(() => place(object)).toThrow(cause));
