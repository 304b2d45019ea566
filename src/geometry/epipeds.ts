// Lieger's tree of parallelepipeds over a parametric surface, in the layout that both devices walk. A node has five rows:
//   three of the transform that takes it to the cube from -1 to 1;
//   the middle of its cell in u and v, and its half widths;
//   for a branch: -1, the axis along which it is cut, and its first child, whose sibling follows;
//   for a leaf: the slack of an irregular one or else 0, nothing, and the cell's half widths in the cube's units.

import type { Interval } from '../formula/intervals.ts';
import { type Cell, cellOf, type Epiped, middleOf, radiusOf, tightened } from './epiped.ts';
import type { Sheet } from './sheet.ts';
import { dot, scale } from './vec3.ts';

export const NODE_FLOATS = 20;
export const CELL_FLOAT = 12;
export const ROLE_FLOAT = 16;

const MAX_LEAVES = 4096;
/** Single precision cannot tell narrower cells apart, and the traversal's stack holds no more. */
const MOST_CUTS = 30;
const NARROWEST = 2 ** -20;
/** As shares of the surface's size: the error that any leaf may have, and that an irregular one may. */
const REGULAR_ERROR = 0.02;
const IRREGULAR_ERROR = 3e-4;

export interface Branch {
  cell: Cell;
  readonly depth: number;
  children?: readonly Branch[];
}

/** Halves the worst cells until all are flat, or there are as many as allowed. */
export function growTree(sheet: Sheet): Branch {
  const root: Branch = { cell: cellOf(sheet, [0, 1], [0, 1]), depth: 0 };
  const excess = ({ cell, depth }: Branch): number =>
    depth === MOST_CUTS || radiusOf([cell.s, cell.t][cell.cut]) < NARROWEST
      ? 0
      : Math.min(cell.error / sheet.size, 1) / (cell.regular ? REGULAR_ERROR : IRREGULAR_ERROR);
  const urgency = ({ cell }: Branch): number =>
    Math.min(cell.error / sheet.size, Math.max(radiusOf(cell.s), radiusOf(cell.t)) * 64);

  let open = [root].filter((branch) => excess(branch) > 1);
  for (let leaves = 1; open.length > 0 && leaves < MAX_LEAVES; ) {
    const threshold = open.reduce((most, branch) => Math.max(most, urgency(branch)), 0) / 2;
    const worst = open.filter((branch) => urgency(branch) >= threshold);
    if (worst.length > MAX_LEAVES - leaves) worst.sort((a, b) => urgency(b) - urgency(a)).splice(MAX_LEAVES - leaves);
    const halves = worst.flatMap((branch) => halve(sheet, branch));
    open = open.filter(({ children }) => !children).concat(halves.filter((branch) => excess(branch) > 1));
    leaves += worst.length;
  }
  tighten(root);
  return root;
}

function halve(sheet: Sheet, branch: Branch): readonly Branch[] {
  const { s, t, cut } = branch.cell;
  const whole = cut === 0 ? s : t;
  const halves: Interval[] = [
    [whole[0], middleOf(whole)],
    [middleOf(whole), whole[1]],
  ];
  branch.children = halves.map((half) => ({
    cell: cut === 0 ? cellOf(sheet, half, t) : cellOf(sheet, s, half),
    depth: branch.depth + 1,
  }));
  return branch.children;
}

function tighten(branch: Branch): Epiped {
  const { cell, children } = branch;
  if (children) branch.cell = { ...cell, epiped: tightened(cell.epiped, children.map(tighten), !cell.sampled) };
  return branch.cell.epiped;
}

/** The cells that cover the surface at a depth. */
export function cellsAt(root: Branch, level = Infinity): Cell[] {
  const cells: Cell[] = [];
  const visit = ({ cell, children, depth }: Branch): void => {
    if (children && depth < level) children.forEach(visit);
    else cells.push(cell);
  };
  visit(root);
  return cells;
}

export function packTree(sheet: Sheet, root: Branch): Float32Array {
  const nodes = [root];
  const floats = new Float32Array(NODE_FLOATS * (2 * cellsAt(root).length - 1));
  for (let index = 0; index < nodes.length; index++) {
    const { cell, children } = nodes[index];
    const first = NODE_FLOATS * index;
    const { centre, duals, spans } = cell.epiped;
    for (let axis = 0; axis < 3; axis++) {
      const radius = radiusOf(spans[axis]);
      floats.set(scale(duals[axis], 1 / radius), first + 4 * axis);
      floats[first + 4 * axis + 3] = -(dot(duals[axis], centre) + middleOf(spans[axis])) / radius;
    }
    for (let axis = 0; axis < 2; axis++) {
      const shares = axis === 0 ? cell.s : cell.t;
      floats[first + CELL_FLOAT + axis] = sheet.along(axis, middleOf(shares));
      floats[first + CELL_FLOAT + 2 + axis] = 2 * radiusOf(shares) * radiusOf(sheet.ranges[axis]);
    }
    floats.set(children ? [-1, cell.cut, nodes.push(...children) - 2] : leafRole(cell, sheet.size), first + ROLE_FLOAT);
  }
  return floats;
}

function leafRole({ regular, error, epiped: { spans } }: Cell, size: number): number[] {
  if (regular) return [0, 0, 1 / radiusOf(spans[0]), 1 / radiusOf(spans[1])];
  // A leaf that is still coarse was cut short by the limit, and a near miss in it is just a miss.
  const tolerance = IRREGULAR_ERROR * size;
  return [error <= tolerance ? Math.max(error, tolerance / 10) : tolerance / 10, 0, 1, 1];
}
