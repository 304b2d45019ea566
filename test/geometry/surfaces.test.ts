import { expect, test } from 'vitest';
import { withDerivatives } from '../../src/formula/derive.ts';
import { BEZIER_RANGE, bezierCoefficients, bezierProgram } from '../../src/geometry/bezier.ts';
import { cellsAt, growTree } from '../../src/geometry/epipeds.ts';
import { Sheet } from '../../src/geometry/sheet.ts';
import { distance, dot, mix, sub, vec3At } from '../../src/geometry/vec3.ts';
import { surfaceMeshes } from '../../src/prepare/surfaces.ts';
import { compileSurface } from '../../src/scene/surfaces.ts';
import { CONE, heightField, PILLOW, SPHERE, SPIKE, TORUS } from '../support/surfaces.ts';

const MOEBIUS = {
  shape: 'parametric',
  let: { r: '1 + v cos(u/2)' },
  x: 'r cos(u)',
  y: 'v sin(u/2)',
  z: 'r sin(u)',
  u: [0, '2pi'],
  v: [-0.4, 0.4],
} as const;
const BALL = { shape: 'implicit', f: 'x^2 + y^2 + z^2 = 0.8', bounds: [-1, 1].map((x) => [x, x, x]), cells: 12 };

test.each(Object.entries({ SPHERE, TORUS, CONE, MOEBIUS, SPIKE, CREASE: heightField('|u - 0.3| - |v|') }))(
  'every level of the tree encloses the %s',
  (_, object) => {
    const compiled = compileSurface(object, '');
    const sheet = new Sheet({ ...compiled, program: withDerivatives(compiled.program, 2) });
    const root = growTree(sheet);
    const outside = (branch, ancestors) => {
      const { cell, children } = branch;
      const epipeds = [...ancestors, cell.epiped];
      if (children) return children.flatMap((child) => outside(child, epipeds));
      const shares = ([from, to]) => [0, 0.37, 0.5, 1].map((share) => from + share * (to - from));
      const points = shares(cell.s).flatMap((s) => shares(cell.t).map((t) => sheet.pointAt(s, t)));
      const holds = ({ centre, duals, spans }, point) =>
        duals.every((dual, axis) => {
          const along = dot(dual, sub(point, centre));
          return along >= spans[axis][0] && along <= spans[axis][1];
        });
      return points.filter((point) => !epipeds.every((epiped) => holds(epiped, point)));
    };
    expect(outside(root, [])).toEqual([]);
    for (const level of [0, 3, 30]) {
      const area = cellsAt(root, level).reduce((sum, { s, t }) => sum + (s[1] - s[0]) * (t[1] - t[0]), 0);
      expect(area).toBeCloseTo(1, 12);
    }
  },
);

/** Triangles that have three different corners. */
function trianglesOf(object) {
  const [{ positions, indices }] = surfaceMeshes(object, '');
  return Array.from({ length: indices.length / 3 }, (_, i) =>
    [0, 1, 2].map((corner) => vec3At(positions, indices[3 * i + corner])),
  ).filter((corners) => new Set(corners.map(String)).size === 3);
}

/** The edges that do not have exactly two triangles. Points are the same only if they are equal to the last bit. */
function borderOf(object) {
  const edges = new Map();
  for (const corners of trianglesOf(object)) {
    for (const [i, from] of corners.entries()) {
      const ends = [from, corners[(i + 1) % 3]];
      const key = ends.map(String).sort().join();
      edges.set(key, [...(edges.get(key) ?? []), ends]);
    }
  }
  return [...edges.values()].filter(({ length }) => length !== 2).map(([ends]) => ends);
}

test.each(Object.entries({ SPHERE, TORUS, BALL }))('the mesh of the %s is closed', (_, object) => {
  expect(trianglesOf(object).length).toBeGreaterThan(100);
  expect(borderOf(object)).toEqual([]);
});

test("the Möbius strip's mesh has no border but its rim", () => {
  const fromMiddleLine = ([x, y, z]) => Math.hypot(Math.hypot(x, z) - 1, y);
  const border = borderOf(MOEBIUS);
  expect(border.length).toBeGreaterThan(50);
  expect(border.flat().filter((end) => Math.abs(fromMiddleLine(end) - 0.4) > 1e-5)).toEqual([]);
});

test("the sphere's mesh is within a 2,000th of its box's diagonal", () => {
  const errors = trianglesOf(SPHERE).map(([a, b, c]) => 1 - Math.hypot(...mix(mix(a, b, 0.5), c, 1 / 3)));
  expect(errors.reduce((a, b) => Math.max(a, b))).toBeLessThan(Math.sqrt(12) / 2000);
});

test('a mesh reaches the top of a thin spike', () => {
  const heights = surfaceMeshes(SPIKE, '')[0].positions.filter((_, i) => i % 3 === 1);
  expect(heights.reduce((a, b) => Math.max(a, b))).toBeCloseTo(1, 2);
});

test('a Bézier patch passes through its corners, and its middle has the weights 1, 3, 3, 1', () => {
  const [net] = PILLOW.patches;
  const program = withDerivatives(bezierProgram(4, 4), 2);
  const sheet = new Sheet({ program, parameters: bezierCoefficients(net), ranges: [BEZIER_RANGE, BEZIER_RANGE] });
  for (const s of [0, 1])
    for (const t of [0, 1]) expect(distance(sheet.pointAt(s, t), net[3 * t][3 * s])).toBeLessThan(1e-7);
  expect(distance(sheet.pointAt(0.5, 0.5), [0, 36 / 64, 0])).toBeLessThan(1e-7);
});
