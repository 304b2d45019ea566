// From values on the sides of patches to values on the sides of vertices.

import { add, distance, dot, map, scale, type Vec3 } from '../geometry/vec3.ts';
import { cellKey, cellOf } from './divide.ts';
import type { Elements, Vertex } from './elements.ts';
import type { Patch } from './patch.ts';

/** A patch that takes no part still counts this much, for the vertices that have no other. */
const LEAST_SAY = 1e-4;
const CELL_CORNERS = Array.from({ length: 8 }, (_, i): Vec3 => [i & 1, (i >> 1) & 1, i >> 2]);

/** Values have a fixed number of channels for each side, or for the front and the back of each vertex. */
export class Interpolation {
  /** Vertex, patch and weight, in turn. */
  private readonly terms: number[] = [];
  /** Each vertex that lies on a coarser neighbour's edge, after that edge's ends, with those ends. */
  private readonly hanging: Vertex[][] = [];
  private readonly says: Float64Array;

  /** `grouped` patches lie in cells of the side `cell`. */
  constructor(
    private readonly elements: Elements,
    alone: readonly Patch[],
    grouped: readonly Patch[],
    cell: number,
    sides: number,
  ) {
    this.says = new Float64Array(sides);
    for (const { index, open, buried } of [...alone, ...grouped]) {
      this.says.set([buried ? LEAST_SAY : open[0] + LEAST_SAY, open[1] + LEAST_SAY], 2 * index);
    }
    for (const patch of alone) {
      const { vertices } = patch.elements[0];
      for (const [corner, vertex] of vertices.entries()) {
        this.terms.push(vertex.index, patch.index, 1 / distance(vertex.position, patch.centre));
        this.hang(vertex, vertices[(corner + 1) % 3]);
      }
    }
    this.blendCells(grouped, cell);
    this.hanging.sort((a, b) => a[0].index - b[0].index);
  }

  atVertices(values: Float64Array, channels: number): Float32Array {
    const { terms, says } = this;
    const result = new Float32Array(2 * channels * this.elements.vertices.length);
    const totals = new Float64Array(2 * this.elements.vertices.length);
    for (let term = 0; term < terms.length; term += 3) {
      for (let back = 0; back < 2; back++)
        totals[2 * terms[term] + back] += terms[term + 2] * says[2 * terms[term + 1] + back];
    }
    for (let term = 0; term < terms.length; term += 3) {
      for (let back = 0; back < 2; back++) {
        const to = 2 * terms[term] + back;
        const from = 2 * terms[term + 1] + back;
        const weight = (terms[term + 2] * says[from]) / totals[to];
        for (let i = 0; i < channels; i++) result[channels * to + i] += weight * values[channels * from + i];
      }
    }
    const width = 2 * channels;
    for (const [middle, a, b] of this.hanging) {
      for (let i = 0; i < width; i++)
        result[width * middle.index + i] = (result[width * a.index + i] + result[width * b.index + i]) / 2;
    }
    return result;
  }

  /** The vertices along an element's edge follow its ends, or the join would show. */
  private hang(a: Vertex, b: Vertex): void {
    const middle = this.elements.between(a, b);
    if (!middle) return;
    this.hanging.push([middle, a, b]);
    this.hang(a, middle);
    this.hang(middle, b);
  }

  /** A vertex of a small element blends the patches of the eight cells around it that face its way. */
  private blendCells(grouped: readonly Patch[], cell: number): void {
    const cells = new Map<string, Patch[]>();
    for (const patch of grouped) {
      const key = cellKey(patch.elements[0].instance, cellOf(patch.elements[0], cell));
      cells.set(key, [...(cells.get(key) ?? []), patch]);
    }
    const done = new Set<Vertex>();
    const blend = (vertex: Vertex, instance: number, own: Patch): void => {
      done.add(vertex);
      this.terms.push(vertex.index, own.index, LEAST_SAY / cell);
      const place = map(scale(vertex.position, 1 / cell), (x) => x - 0.5);
      for (const corner of CELL_CORNERS) {
        const at = add(map(place, Math.floor), corner);
        const nearness = at.reduce((product, x, axis) => product * (1 - Math.abs(place[axis] - x)), 1);
        for (const patch of cells.get(cellKey(instance, at)) ?? []) {
          const weight = (nearness * patch.area * Math.max(dot(vertex.normal, patch.normal), 0) ** 4) / cell ** 3;
          if (weight > 0) this.terms.push(vertex.index, patch.index, weight);
        }
      }
    };
    for (const patch of grouped) {
      for (const { vertices, instance } of patch.elements) {
        for (const vertex of vertices) if (!done.has(vertex)) blend(vertex, instance, patch);
      }
    }
  }
}
