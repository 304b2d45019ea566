// Compact marching cubes (Moore and Warren, Graphics Gems III). In place of a table of cases, the contour is drawn on
// each side of a cube and followed round. Neighbours draw the same contour on the side they share, so nothing cracks.

import type { Bounds } from './bounds.ts';
import { compact, PINNED } from './compact.ts';
import { CURVED, type Facet, type Field, project, type Tessellation } from './field.ts';
import { add, length, mix, scale, sub, type Vec3 } from './vec3.ts';

/** In the order of a facet's `face`, and counter-clockwise from outside. A corner's bits are its x, y and z. */
const SIDES = [
  [1, 3, 7, 5],
  [0, 4, 6, 2],
  [2, 6, 7, 3],
  [0, 1, 5, 4],
  [4, 5, 7, 6],
  [0, 2, 3, 1],
];

const BISECTIONS = 28;

/**
 * The surface on which a field is zero, sampled on `cells` cells along each axis. Its vertices lie on the true surface,
 * and its borders on the sides of the bounds. With caps it is closed. What is thinner than a cell may be missed.
 */
export function isosurface(field: Field, bounds: Bounds, cells: number, capped: boolean): Tessellation {
  const grid = new Grid(field, bounds, cells);
  for (let z = 0; z < cells; z++) {
    for (let y = 0; y < cells; y++) {
      for (let x = 0; x < cells; x++) grid.march(x, y, z, capped);
    }
  }
  return compact(grid, grid.homes, (point) => grid.settle(point));
}

class Grid implements Tessellation {
  readonly points: Vec3[] = [];
  readonly facets: Facet[] = [];
  /** For each point, the node that it is nearest. */
  readonly homes: number[] = [];
  /** The nodes on the diagonal, which give every node's coordinates. */
  private readonly ticks: Vec3[];
  private readonly values: Float64Array;
  /** From a cube's first node to each of its corners. */
  private readonly offsets: number[];
  private readonly known = new Map<number, number>();

  constructor(
    private readonly field: Field,
    private readonly bounds: Bounds,
    private readonly cells: number,
  ) {
    this.ticks = Array.from({ length: cells + 1 }, (_, i) => mix(bounds.min, bounds.max, i / cells));
    this.offsets = Array.from({ length: 8 }, (_, i) => this.nodeAt(i & 1, (i >> 1) & 1, i >> 2));
    this.values = new Float64Array((cells + 1) ** 3).map((_, node) => field.value(this.placeOf(node)));
  }

  march(x: number, y: number, z: number, capped: boolean): void {
    const first = this.nodeAt(x, y, z);
    let inside = 0;
    for (const offset of this.offsets) inside += Number(this.isInside(first + offset));
    if (inside === 0 || (inside === 8 && !capped)) return;

    const following = new Map<number, number>();
    for (let side = 0; side < 6; side++) {
      const isCap = capped && [x, y, z][side >> 1] === (side & 1 ? 0 : this.cells - 1);
      if (inside === 8 && !isCap) continue;
      const nodes = SIDES[side].map((corner) => first + this.offsets[corner]);
      for (const patch of this.patchesOn(nodes)) {
        for (const [i, run] of patch.entries()) {
          if (run.length < 6) following.set(this.entryOf(patch[(i + 1) % patch.length]), this.exitOf(run));
        }
        const outline = isCap ? patch.flatMap((run) => this.outlineOf(run)) : [];
        this.fan(outline, 1 + side);
      }
    }
    for (const [start] of following) this.fill(takeLoop(following, start));
  }

  settle(point: Vec3): Vec3 | null {
    const { field, bounds, cells } = this;
    return project(field, point, bounds, length(sub(bounds.max, bounds.min)) / cells);
  }

  /**
   * The connected parts of a side that are inside. Each has one or two runs of inside nodes, and a run is listed between
   * the nodes before and after it. So a run of six is the whole side.
   */
  private patchesOn(nodes: readonly number[]): number[][][] {
    const at = (i: number): number => nodes[i & 3];
    if (nodes.every((node) => this.isInside(node))) return [[[at(3), ...nodes, at(0)]]];
    const runs: number[][] = [];
    for (let i = 0; i < 4; i++) {
      if (this.isInside(at(i)) || !this.isInside(at(i + 1))) continue;
      const run = [at(i), at(i + 1)];
      while (this.isInside(run[run.length - 1])) run.push(at(i + run.length));
      runs.push(run);
    }
    if (runs.length < 2) return runs.map((run) => [run]);
    // Opposite corners are joined if the saddle of the bilinear interpolant is inside.
    const [[before, one, after], [, other]] = runs.map((run) => run.map((node) => this.values[node]));
    return one * other > before * after ? [runs] : runs.map((run) => [run]);
  }

  private outlineOf(run: readonly number[]): number[] {
    const corners = run.slice(1, -1).map((node) => this.pointFor(node, node, () => [this.placeOf(node), PINNED]));
    return run.length === 6 ? corners : [this.entryOf(run), ...corners, this.exitOf(run)];
  }

  private entryOf(run: readonly number[]): number {
    return this.crossing(run[1], run[0]);
  }

  private exitOf(run: readonly number[]): number {
    return this.crossing(run[run.length - 2], run[run.length - 1]);
  }

  private crossing(inner: number, outer: number): number {
    return this.pointFor(inner, outer, () => {
      const from = this.placeOf(inner);
      const step = sub(this.placeOf(outer), from);
      let t = 0.5;
      for (let i = 0, width = 0.25; i < BISECTIONS; i++, width /= 2) {
        t += this.field.value(add(from, scale(step, t))) < 0 ? width : -width;
      }
      const { min, max } = this.bounds;
      const onBorder = from.some((x, axis) => step[axis] === 0 && (x === min[axis] || x === max[axis]));
      return [add(from, scale(step, t)), onBorder ? PINNED : t < 0.5 ? inner : outer];
    });
  }

  private pointFor(inner: number, outer: number, make: () => [point: Vec3, home: number]): number {
    const key = inner * this.values.length + outer;
    const index = this.known.get(key) ?? this.append(...make());
    this.known.set(key, index);
    return index;
  }

  private append(point: Vec3, home: number): number {
    this.homes.push(home);
    return this.points.push(point) - 1;
  }

  /** A long loop may cross one side twice. A diagonal could then lie in that side, so it gets a hub. */
  private fill(loop: readonly number[]): void {
    if (loop.length < 6) {
      this.fan(loop, CURVED);
      return;
    }
    const middle = scale(loop.map((index) => this.points[index]).reduce(add), 1 / loop.length);
    const hub = this.append(this.settle(middle) ?? this.points[loop[0]], this.homes[loop[0]]);
    this.fan([hub, ...loop, loop[0]], CURVED);
  }

  private fan(loop: readonly number[], face: number): void {
    for (let i = 2; i < loop.length; i++) this.facets.push({ corners: [loop[0], loop[i - 1], loop[i]], face });
  }

  private isInside(node: number): boolean {
    return this.values[node] < 0;
  }

  private nodeAt(x: number, y: number, z: number): number {
    return x + (this.cells + 1) * (y + (this.cells + 1) * z);
  }

  private placeOf(node: number): Vec3 {
    const { ticks } = this;
    const row = ticks.length;
    return [ticks[node % row][0], ticks[Math.floor(node / row) % row][1], ticks[Math.floor(node / (row * row))][2]];
  }
}

function takeLoop(following: Map<number, number>, start: number): number[] {
  const loop: number[] = [];
  for (let at: number | undefined = start; at !== undefined && following.has(at); ) {
    const next = following.get(at);
    following.delete(at);
    loop.push(at);
    at = next;
  }
  return loop;
}
