// Compact marching cubes (Moore and Warren, Graphics Gems III).

import type { Bounds } from './bounds.ts';
import { compact, PINNED } from './compact.ts';
import { contourOf, SIDES } from './cube-contour.ts';
import { CURVED, type Facet, type Field, project, type Tessellation } from './field.ts';
import { add, addScaled, length, mix, scale, sub, type Vec3 } from './vec3.ts';

/** A crossing is found to this share of its edge. */
const TOLERANCE = 2 ** -29;
/** After this many steps along chords, the search for a crossing only halves. */
const MOST_CHORDS = 12;

/**
 * The surface on which a field is zero, sampled on `cells` cells along each axis. Its vertices lie on the true surface,
 * and its borders on the sides of the bounds. With caps it is closed. What is thinner than a cell may be missed.
 */
export function isosurface(field: Field, bounds: Bounds, cells: number, capped: boolean): Tessellation {
  const grid = new Grid(field, bounds, cells);
  for (let z = 0; z < cells; z++) {
    for (let y = 0; y < cells; y++) grid.marchRow(y, z, capped);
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
  /** The points of the cube in hand, by its contour's vertices: at most its edges and its corners. */
  private readonly inCube = new Int32Array(12 + 8);

  constructor(
    private readonly field: Field,
    private readonly bounds: Bounds,
    private readonly cells: number,
  ) {
    this.ticks = Array.from({ length: cells + 1 }, (_, i) => mix(bounds.min, bounds.max, i / cells));
    this.offsets = Array.from({ length: 8 }, (_, i) => this.nodeAt(i & 1, (i >> 1) & 1, i >> 2));
    this.values = sample(field, this.ticks);
  }

  marchRow(y: number, z: number, capped: boolean): void {
    const first = this.nodeAt(0, y, z);
    const rowCaps = this.bordersAt(y, 1) | this.bordersAt(z, 2);
    let low = this.insideAcross(first);
    for (let x = 0; x < this.cells; x++) {
      const high = this.insideAcross(first + x + 1);
      const inside = low | (high << 1);
      const caps = capped ? rowCaps | this.bordersAt(x, 0) : 0;
      if (inside !== 0 && (inside !== 0xff || caps !== 0)) this.march(first + x, inside, caps);
      low = high;
    }
  }

  settle(point: Vec3): Vec3 | null {
    const { field, bounds, cells } = this;
    return project(field, point, bounds, length(sub(bounds.max, bounds.min)) / cells);
  }

  private march(first: number, inside: number, cappedSides: number): void {
    const { vertices, caps, loops } = contourOf(inside, this.joinedSides(first), cappedSides);
    for (let i = 0; i < vertices.length; i++)
      this.inCube[i] = this.pointFor(first, vertices[i].inner, vertices[i].outer);
    for (const { outline, face } of caps) this.fan(outline, face);
    for (const loop of loops) {
      if (loop.length < 6) this.fan(loop, CURVED);
      else this.wheel(loop.map((vertex) => this.inCube[vertex]));
    }
  }

  /** Which of a cube's four corners of lower x are inside, as bits. */
  private insideAcross(first: number): number {
    let bits = 0;
    for (let corner = 0; corner < 8; corner += 2)
      if (this.values[first + this.offsets[corner]] < 0) bits |= 1 << corner;
    return bits;
  }

  /** Which of a cube's two sides across an axis lie on the bounds, as bits. */
  private bordersAt(cell: number, axis: number): number {
    return ((cell === this.cells - 1 ? 1 : 0) | (cell === 0 ? 2 : 0)) << (2 * axis);
  }

  /** Opposite corners are joined if the saddle of the bilinear interpolant is inside. */
  private joinedSides(first: number): number {
    const { values, offsets } = this;
    let bits = 0;
    for (let side = 0; side < 6; side++) {
      const a = values[first + offsets[SIDES[side][0]]];
      const b = values[first + offsets[SIDES[side][1]]];
      const c = values[first + offsets[SIDES[side][2]]];
      const d = values[first + offsets[SIDES[side][3]]];
      const alternates = a < 0 === c < 0 && b < 0 === d < 0 && a < 0 !== b < 0;
      if (alternates && (a < 0 ? a * c > b * d : b * d > a * c)) bits |= 1 << side;
    }
    return bits;
  }

  /** The point between two of a cube's corners, or on one. */
  private pointFor(first: number, innerCorner: number, outerCorner: number): number {
    // An edge is known by its lower node and its direction.
    const key = 8 * (first + this.offsets[innerCorner & outerCorner]) + (innerCorner ^ outerCorner);
    const found = this.known.get(key);
    if (found !== undefined) return found;
    const inner = first + this.offsets[innerCorner];
    const outer = first + this.offsets[outerCorner];
    this.known.set(key, this.points.length);
    return inner === outer ? this.append(this.placeOf(inner), PINNED) : this.crossing(inner, outer);
  }

  private crossing(inner: number, outer: number): number {
    const from = this.placeOf(inner);
    const step = sub(this.placeOf(outer), from);
    const t = rootAlong(this.field, from, step, this.values[inner], this.values[outer]);
    const { min, max } = this.bounds;
    const onBorder = from.some((x, axis) => step[axis] === 0 && (x === min[axis] || x === max[axis]));
    return this.append(addScaled(from, step, t), onBorder ? PINNED : t < 0.5 ? inner : outer);
  }

  private append(point: Vec3, home: number): number {
    this.homes.push(home);
    return this.points.push(point) - 1;
  }

  /** A long loop may cross one side twice. A diagonal could then lie in that side, so it gets a hub. */
  private wheel(rim: readonly number[]): void {
    const middle = scale(rim.map((index) => this.points[index]).reduce(add), 1 / rim.length);
    const hub = this.append(this.settle(middle) ?? this.points[rim[0]], this.homes[rim[0]]);
    for (let i = 0; i < rim.length; i++)
      this.facets.push({ corners: [hub, rim[i], rim[(i + 1) % rim.length]], face: CURVED });
  }

  private fan(loop: readonly number[], face: number): void {
    const { inCube } = this;
    for (let i = 2; i < loop.length; i++) {
      this.facets.push({ corners: [inCube[loop[0]], inCube[loop[i - 1]], inCube[loop[i]]], face });
    }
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

function sample(field: Field, ticks: readonly Vec3[]): Float64Array {
  const values = new Float64Array(ticks.length ** 3);
  let node = 0;
  for (const layer of ticks) {
    for (const row of ticks) {
      for (let x = 0; x < ticks.length; x++) values[node++] = field.value([ticks[x][0], row[1], layer[2]]);
    }
  }
  return values;
}

/**
 * The share of a step, from inside to outside, at which the field changes sign. This is regula falsi with the Illinois
 * rule: an end that stays twice counts for half, so both ends close in. The result is never quite 0 or 1.
 */
function rootAlong(field: Field, from: Vec3, step: Vec3, atStart: number, atEnd: number): number {
  let [low, high, atLow, atHigh] = [0, 1, atStart, atEnd];
  let wasInside: boolean | undefined;
  for (let turn = 0; high - low > 2 * TOLERANCE; turn++) {
    const share = atLow / (atLow - atHigh);
    const guess = low + (high - low) * (turn < MOST_CHORDS && share >= 0 ? share : 0.5);
    const t = Math.min(Math.max(guess, low + TOLERANCE), high - TOLERANCE);
    const value = field.value(addScaled(from, step, t));
    const isInside = value < 0;
    const weight = isInside === wasInside ? 0.5 : 1;
    if (isInside) low = t;
    else high = t;
    atLow = isInside ? value : weight * atLow;
    atHigh = isInside ? weight * atHigh : value;
    wasInside = isInside;
  }
  return (low + high) / 2;
}
