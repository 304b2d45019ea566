// The meshes of surfaces that are given by formulas or control points. Each carries its true surface.

import { InputError } from '../errors.ts';
import { valuesOf } from '../formula/code.ts';
import { withDerivatives } from '../formula/derive.ts';
import { BEZIER_RANGE, bezierCoefficients, bezierProgram } from '../geometry/bezier.ts';
import { type Bounds, EMPTY_BOUNDS, union } from '../geometry/bounds.ts';
import { boxMapped } from '../geometry/box-mapping.ts';
import { boundsOfEpiped, type Cell, cornersOfEpiped } from '../geometry/epiped.ts';
import { cellsAt, growTree, packTree } from '../geometry/epipeds.ts';
import { traceable } from '../geometry/exact.ts';
import type { Field } from '../geometry/field.ts';
import { isosurface } from '../geometry/isosurface.ts';
import type { Mesh } from '../geometry/mesh.ts';
import { Sheet, type SheetFormula } from '../geometry/sheet.ts';
import { evenLines, facesInward, type Lines, linesOf, meshOfSheet } from '../geometry/tessellate.ts';
import { distance, vec3At } from '../geometry/vec3.ts';
import { withEachObject } from '../scene/motion.ts';
import type { Scene } from '../scene/scene.ts';
import type { FullObject } from '../scene/schema/objects.ts';
import { type Compiled, compileSurface } from '../scene/surfaces.ts';
import { WeakTable } from './weak-table.ts';

export type Surface = Extract<FullObject, { shape: 'parametric' | 'heightfield' | 'implicit' | 'bezier' }>;

export const isSurface = (object: FullObject): object is Surface =>
  ['parametric', 'heightfield', 'implicit', 'bezier'].includes(object.shape);

/** Patches that meet must have the same lines, so theirs are even. */
const BEZIER_LINES: Lines = [evenLines(24), evenLines(24)];
/** A surface that reaches this many times its usual size has a pole of the other kind. */
const FARTHEST = 1e5;

const known = new WeakTable<Mesh>();

export function surfaceMeshes(object: Surface, at: string): Mesh[] {
  if (object.shape === 'bezier') {
    return object.patches.map((net, index) =>
      known.get(JSON.stringify([net, object.treeLevel]), () => {
        const program = withDerivatives(bezierProgram(net.length, net[0].length), 2);
        const formula = { program, parameters: bezierCoefficients(net), ranges: [BEZIER_RANGE, BEZIER_RANGE] };
        return parametricMesh(formula, { lines: BEZIER_LINES, level: object.treeLevel }, `${at}.patches[${index}]`);
      }),
    );
  }
  const compiled = compileSurface(object, at);
  if (object.shape === 'implicit') {
    const { bounds, cells } = object;
    return [
      known.get(JSON.stringify([compiled, bounds, cells]), () =>
        implicitMesh(compiled, { min: bounds[0], max: bounds[1] }, cells),
      ),
    ];
  }
  const options = { level: object.treeLevel, turns: object.shape === 'parametric' };
  const build = (): Mesh => parametricMesh({ ...compiled, program: withDerivatives(compiled.program, 2) }, options, at);
  return [known.get(JSON.stringify([compiled, options]), build)];
}

/** With `turns`, a closed surface gets its front outside. With a `level`, the mesh shows the tree instead. */
function parametricMesh(
  formula: SheetFormula,
  { lines, level, turns }: { lines?: Lines; level?: number; turns?: boolean },
  at: string,
): Mesh {
  const sheet = new Sheet(formula);
  if (!(sheet.size > 0)) throw new InputError('is a single point: nothing depends on u or v', { at });
  const root = growTree(sheet);
  const leaves = cellsAt(root);
  const boxes = leaves.map(({ epiped }) => boundsOfEpiped(epiped));
  const wild = leaves.find((_, i) => distance(boxes[i].min, boxes[i].max) > FARTHEST * Math.min(sheet.size, 1e9));
  if (wild) {
    const [u, v] = [wild.s, wild.t].map(([from, to], axis) => Number(sheet.along(axis, (from + to) / 2).toFixed(3)));
    throw new InputError(
      `grows without bound near u = ${u}, v = ${v}; narrow the ranges, or limit it with min and max`,
      { at },
    );
  }
  if (level !== undefined) return epipedMesh(cellsAt(root, level));
  const flipped = turns === true && facesInward(sheet);
  const mesh = meshOfSheet(sheet, lines ?? linesOf(sheet, leaves), flipped);
  const bounds = boxes.reduce(union, EMPTY_BOUNDS);
  return traceable(mesh, { kind: 'parametric', ...formula, flipped, tree: packTree(sheet, root) }, bounds);
}

/** Each side's corners, counter-clockwise from outside. */
const SIDES = [
  [1, 3, 7, 5],
  [0, 4, 6, 2],
  [2, 6, 7, 3],
  [0, 1, 5, 4],
  [4, 5, 7, 6],
  [0, 2, 3, 1],
];

/** Neighbours get different shades. */
function epipedMesh(cells: readonly Cell[]): Mesh {
  const corners = cells.flatMap(({ epiped }) => SIDES.flat().map((corner) => cornersOfEpiped(epiped)[corner]));
  const indices = new Uint32Array(1.5 * corners.length).map(
    (_, i) => 4 * Math.floor(i / 6) + [0, 1, 2, 0, 2, 3][i % 6],
  );
  const colors = new Float32Array(4 * corners.length).map((_, i) =>
    i % 4 === 3 ? 1 : 1 - 0.6 * ((Math.floor(i / 96) * 0.618) % 1),
  );
  return { positions: new Float64Array(corners.flat()), indices, colors };
}

function implicitMesh({ program: plain, parameters }: Compiled, bounds: Bounds, cells: number): Mesh {
  const program = withDerivatives(plain, 3);
  const [value, gradient] = [valuesOf(plain), valuesOf(program)];
  const field: Field = {
    value: (point) => value(point, parameters)[0],
    gradient: (point) => vec3At(gradient(point, parameters).slice(1), 0),
  };
  const mesh = boxMapped(isosurface(field, bounds, cells, false), field, bounds);
  return traceable(mesh, { kind: 'implicit', program, parameters, bounds }, bounds);
}

/** The `treeLevel` setting stands for that key on every surface that has a tree. */
export function withTreeLevel(scene: Scene, treeLevel: number): Scene {
  if (treeLevel < 0) return scene;
  return withEachObject(scene, (object) =>
    object.shape === 'parametric' || object.shape === 'heightfield' || object.shape === 'bezier'
      ? { ...object, treeLevel }
      : object,
  );
}
