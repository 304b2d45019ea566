// Lieger's tree of parallelepipeds over a parametric surface, in the layout that both devices walk. A node has five rows:
//   three of the transform that takes it to the cube from -1 to 1;
//   the middle of its cell in u and v, and its half widths;
//   for a branch: -1, the axis along which it is cut, and its first child, whose sibling follows;
//   for a leaf: the slack of an irregular one or else 0, nothing, and the cell's half widths in the cube's units.

import type { Interval } from '../formula/intervals.ts';
import { type Cell, cellOf, type Epiped, middleOf, radiusOf, tightened } from './epiped.ts';
import type { Sheet } from './sheet.ts';
import { addScaled, dot, scale } from './vec3.ts';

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
    open.sort((a, b) => urgency(b) - urgency(a));
    const worst = open.filter((branch) => urgency(branch) >= urgency(open[0]) / 2).slice(0, MAX_LEAVES - leaves);
    const halves = worst.flatMap((branch) => halve(sheet, branch));
    open = [...open.slice(worst.length), ...halves.filter((branch) => excess(branch) > 1)];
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
export function cellsAt({ cell, children }: Branch, depth = Infinity): Cell[] {
  return children && depth > 0 ? children.flatMap((child) => cellsAt(child, depth - 1)) : [cell];
}

export function packTree(sheet: Sheet, root: Branch): Float32Array {
  const nodes = [root];
  const floats: number[] = [];
  for (const { cell, children } of nodes) {
    const { centre, axes, duals, spans } = cell.epiped;
    const middle = axes.reduce((point, axis, i) => addScaled(point, axis, middleOf(spans[i])), centre);
    for (const [axis, dual] of duals.entries()) {
      const row = scale(dual, 1 / radiusOf(spans[axis]));
      floats.push(...row, -dot(row, middle));
    }
    const [u, v] = [cell.s, cell.t].map(
      ([from, to], axis): Interval => [sheet.along(axis, from), sheet.along(axis, to)],
    );
    floats.push(middleOf(u), middleOf(v), radiusOf(u), radiusOf(v));
    // A leaf that is still coarse was cut short by the limit, and a near miss in it is just a miss.
    const tolerance = IRREGULAR_ERROR * sheet.size;
    const slack = cell.regular ? 0 : cell.error <= tolerance ? Math.max(cell.error, tolerance / 10) : tolerance / 10;
    const [across, along] = spans.map((span) => (cell.regular ? 1 / radiusOf(span) : 1));
    floats.push(...(children ? [-1, cell.cut, nodes.push(...children) - 2, 0] : [slack, 0, across, along]));
  }
  return new Float32Array(floats);
}
