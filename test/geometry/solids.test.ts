import { beforeAll, describe, expect, test } from 'vitest';
import { isosurface } from '../../src/geometry/isosurface.ts';
import { transformPoint } from '../../src/geometry/matrix.ts';
import { add, cross, dot, length, scale, sub, vec3At } from '../../src/geometry/vec3.ts';
import { describeScene } from '../../src/info.ts';
import { load } from '../../src/load.ts';
import { loadSolids } from '../../src/prepare/csg.ts';
import { flatten } from '../../src/prepare/flatten.ts';
import { Preparer } from '../../src/prepare/prepare.ts';

const csg = (operation, ...children) => ({ shape: 'csg', operation, children });
const box = (keys = {}) => ({ shape: 'box', ...keys });
const place = (object) => flatten({ objects: [object] });
const cube = (half) => ({ min: [-half, -half, -half], max: [half, half, half] }) as const;

const trianglesOf = (placed) =>
  placed.flatMap(({ mesh, matrix }) =>
    Array.from({ length: mesh.indices.length / 3 }, (_, i) =>
      [0, 1, 2].map((k) => transformPoint(matrix, vec3At(mesh.positions, mesh.indices[3 * i + k]))),
    ),
  );
const areaOf = ([a, b, c]) => scale(cross(sub(b, a), sub(c, a)), 0.5);
const area = (placed) => trianglesOf(placed).reduce((sum, corners) => sum + length(areaOf(corners)), 0);
const volume = (placed) => trianglesOf(placed).reduce((sum, [a, b, c]) => sum + dot(a, cross(b, c)) / 6, 0);

/** Each edge must run once each way. */
function faultyEdges({ facets }) {
  const edges = facets.flatMap(({ corners }) => corners.map((from, i) => [from, corners[(i + 1) % 3]]));
  const known = new Set(edges.map(String));
  return edges.length - known.size + edges.filter(([a, b]) => !known.has(`${b},${a}`)).length;
}

beforeAll(() => loadSolids({ objects: [csg('union')] }));

describe('isosurfaces', () => {
  test('a sphere is closed, has its vertices on the surface, and errs by less than h²/r', () => {
    const surface = isosurface({ value: (p) => dot(p, p) - 1, gradient: (p) => scale(p, 2) }, cube(1.2), 24, false);
    expect(faultyEdges(surface)).toBe(0);
    expect(surface.points.length - surface.facets.length / 2).toBe(2);
    expect(Math.max(...surface.points.map((point) => Math.abs(length(point) - 1)))).toBeLessThan(1e-7);
    const centres = surface.facets.map(({ corners }) => corners.map((i) => surface.points[i]).reduce(add));
    expect(Math.max(...centres.map((sum) => 1 - length(sum) / 3))).toBeLessThan(0.1 ** 2);
    // Plain marching cubes gives three triangles for each h² of a sphere.
    expect(surface.facets.length / ((3 * 4 * Math.PI) / 0.1 ** 2)).toBeLessThan(0.6);
  });

  test('a field that changes sign at random, and so meets every kind of cube, is closed by its caps', () => {
    const value = ([x, y, z]) => Math.sin(9871 * x + 4513 * y * y + 7717 * z * x + 3301 * z + 977 * y);
    expect(faultyEdges(isosurface({ value, gradient: () => [0, 0, 0] }, cube(1), 12, true))).toBe(0);
  });
});

describe('quadrics', () => {
  const bowl = { shape: 'quadric', coefficients: [1, 0, 1, 0, 0, 0, 0, -1, 0, 0] };

  test('a capped paraboloid holds half its cylinder, and an uncapped one has no lid', () => {
    expect(volume(place(bowl)) / (Math.PI / 2)).toBeCloseTo(1, 2);
    expect(area(place({ ...bowl, capped: false })) / ((Math.PI / 6) * (5 ** 1.5 - 1))).toBeCloseTo(1, 2);
  });

  test("a hyperboloid's vertices lie on it, and its facets within h²/r", () => {
    const placed = place({ shape: 'quadric', coefficients: [1, -1, 1, 0, 0, 0, 0, 0, 0, -0.25], capped: false });
    const errorAt = ([x, y, z]) => Math.abs(x * x - y * y + z * z - 0.25) / (2 * Math.hypot(x, y, z));
    const worst = (points) => points.reduce((most, point) => Math.max(most, errorAt(point)), 0);
    const triangles = trianglesOf(placed);
    expect(worst(triangles.flat())).toBeLessThan(1e-7);
    expect(worst(triangles.map((corners) => scale(corners.reduce(add), 1 / 3)))).toBeLessThan((2 / 48) ** 2 / 0.5);
  });

  test('generous bounds do not coarsen a sphere', () => {
    const { min, max } = cube(1000);
    const ball = { shape: 'quadric', coefficients: [1, 1, 1, 0, 0, 0, -6, 0, 0, 8], bounds: [min, max] };
    expect(volume(place(ball)) / ((4 / 3) * Math.PI)).toBeCloseTo(1, 2);
  });

  test('one with no inside draws nothing', () => {
    const objects = [{ ...bowl, coefficients: [1, 1, 1, 0, 0, 0, 0, 0, 0, 1] }];
    expect(describeScene({ objects }).triangles).toBe(0);
  });
});

describe('polygons', () => {
  const square = (x, y, side) => [0, 1, 2, 3].map((i) => [x + side * (i === 1 || i === 2), y + side * (i > 1), 0]);

  test('holes of either winding take away their area, and the outline gives the front', () => {
    const holes = [square(1, 1, 1), square(2.5, 2.5, 0.5).reverse()];
    const placed = place({ shape: 'polygon', points: square(0, 0, 4), holes });
    expect(area(placed)).toBeCloseTo(14.75, 9);
    expect(trianglesOf(placed).map(areaOf).reduce(add)[2]).toBeCloseTo(14.75, 9);
    expect([...placed[0].mesh.uvs.subarray(0, 8)]).toEqual([0, 1, 1, 1, 1, 0, 0, 0]);
  });

  test.each([
    [{ holes: [square(5, 5, 1)] }, 'objects[0]: its edges must not cross'],
    [{ holes: [square(1, 1, 1).map(([x, y]) => [x, y, 1])] }, 'objects[0].holes[0]: must lie in one plane'],
    [{ points: square(0, 0, 0) }, 'objects[0].points: must enclose an area'],
    [{ points: [] }, 'objects[0].points: must have at least 3 points'],
  ])('%j is refused', (keys, message) => {
    expect(() => place({ shape: 'polygon', points: square(0, 0, 4), ...keys })).toThrow(message);
  });
});

describe('boolean meshes', () => {
  const shifted = box({ translate: [0.5, 0.5, 0.5] });
  const rod = { shape: 'cylinder', height: 3 };
  const positions = [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1];
  const corner = { shape: 'mesh', positions, indices: [0, 2, 1, 0, 1, 3, 0, 3, 2, 1, 2, 3] };
  const row = Array.from({ length: 20 }, (_, i) => box({ translate: [i / 2, 0, 0] }));

  test.each([
    ['a union', csg('union', box(), shifted), 1.875],
    ['an intersection', csg('intersection', box(), shifted), 0.125],
    ['a difference', csg('difference', box(), shifted), 0.875],
    ['a mirrored child', csg('difference', box(), { ...shifted, scale: [-1, 1, 1] }), 0.875],
    ["Steinmetz's solid", csg('intersection', rod, { ...rod, rotate: [90, 0, 0] }), 16 / 3],
    ['a closed mesh', csg('difference', box({ scale: 2 }), corner), 8 - 1 / 6],
    ['a group of twenty', csg('intersection', box({ scale: 30 }), { shape: 'group', children: row }), 10.5],
    ['nested cuts', csg('difference', box({ scale: 3 }), csg('difference', box({ scale: 2 }), box())), 20],
    [
      'half a quadric',
      csg('intersection', { shape: 'quadric', coefficients: [0, 0, 0, 0, 0, 0, 1, 1, 1, 0] }, box()),
      0.5,
    ],
  ])('the volume of %s', (_, solid, expected) => {
    expect(volume(place(solid)) / expected).toBeCloseTo(1, 2);
  });

  test('faces that coincide at a slant leave no skin', () => {
    const children = [box(), box({ size: [0.3, 1, 0.3] })].map((child) => ({ ...child, rotate: [17, 31, 43] }));
    expect(area(place(csg('difference', ...children)))).toBeCloseTo(6 - 2 * 0.09 + 4 * 0.3, 3);
  });

  test.each([box(), { shape: 'torus' }, corner])('a $shape without itself is nothing', (child) => {
    expect(place(csg('difference', child, { ...child }))).toEqual([]);
    expect(place(csg('intersection', child, { ...child, translate: [5, 0, 0] }))).toEqual([]);
    expect(place(csg('intersection', child, { ...child, scale: 0 }))).toEqual([]);
  });

  test('each material has its part, and normals point out of a cut', () => {
    const [red, blue] = [{ color: [1, 0, 0] }, { color: [0, 0, 1] }];
    const parts = place({ ...csg('difference', box(), { ...shifted, material: blue }), material: red });
    expect(parts.map(({ material }) => material)).toEqual([red, blue]);
    expect(parts.map((part) => area([part]))).toEqual([expect.closeTo(5.25, 3), expect.closeTo(0.75, 3)]);
    expect(parts[1].mesh.exact.shape.leaves.map(({ shown }) => shown)).toEqual([false, true]);
    expect(Math.min(...parts[1].mesh.normals)).toBeCloseTo(0, 5);
  });

  test('moving or recolouring keeps the mesh, and a child can be outlined', () => {
    const solid = (color, x) => ({
      ...csg('difference', box(), { ...shifted, name: 'cut', material: { color } }),
      translate: [x, 0, 0],
    });
    expect(place(solid(1, 0))[1].mesh).toBe(place(solid(0.5, 2))[1].mesh);
    expect([...new Preparer().prepare({ objects: [solid(1, 0)] }, { outline: ['cut'] }).selections]).toEqual([0, 1]);
  });

  test('a model that is closed only by all its materials together can be cut', async () => {
    const model = 'v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nusemtl a\nf 1 3 2\nf 1 2 4\nusemtl b\nf 1 4 3\nf 2 3 4';
    const objects = [csg('difference', { shape: 'model', file: 'a.obj' }, box({ translate: [1, 0, 0] }))];
    const scene = await load({ 'a.obj': model, 'scene.json': JSON.stringify({ objects }) });
    expect(volume(flatten(scene))).toBeCloseTo(7 / 48, 4);
  });

  test.each([
    [{ shape: 'plane' }, 'a plane is not closed'],
    [{ shape: 'disk' }, 'a disk is not closed'],
    [{ ...rod, capped: false }, 'an uncapped cylinder is not closed'],
    [{ ...corner, indices: corner.indices.slice(3) }, 'is not closed'],
  ])('an open $shape is named', (child, message) => {
    expect(() => place(csg('union', box(), child))).toThrow(`objects[0].children[1]: ${message}`);
  });
});
