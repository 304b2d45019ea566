// The elements as triangles that meet corner to corner. A corner on a neighbour's edge would leave a crack when drawn.

import { weighted } from '../cpu/common/math.ts';
import { MIDDLE } from '../cpu/common/shading.ts';
import { mix, type Vec3 } from '../geometry/vec3.ts';
import type { Element, Elements } from './elements.ts';

/** A part of one of a mesh's triangles. */
export interface Tile {
  readonly triangle: number;
  /** Barycentric in the whole triangle. */
  readonly corners: readonly Vec3[];
  readonly area: number;
}

/** Places are one if they agree to this share of the scene's size. */
const GRAIN = 2 ** -22;

/** For each instance. */
export function tilesOf({ roots, size }: Elements): Tile[][] {
  // Edges are matched by place, since the two sides of a crease share no vertex.
  const keyOf = (position: Vec3): string => position.map((x) => Math.round(x / (GRAIN * size))).join();
  const middles = new Set<string>();

  function leavesOf(element: Element): Element[] {
    const { halves, vertices, corner } = element;
    if (!halves) return element.area > 0 ? [element] : [];
    middles.add(keyOf(mix(vertices[corner].position, vertices[(corner + 1) % 3].position, 0.5)));
    return halves.flatMap(leavesOf);
  }

  function tile({ triangle, vertices, weights, area }: Element): Tile[] {
    /** The corners along an edge, without its end. */
    function along(start: Vec3, end: Vec3, from: Vec3, to: Vec3): Vec3[] {
      const middle = mix(start, end, 0.5);
      const key = keyOf(middle);
      if (!middles.has(key) || key === keyOf(start) || key === keyOf(end)) return [from];
      const halfway = mix(from, to, 0.5);
      return [...along(start, middle, from, halfway), ...along(middle, end, halfway, to)];
    }
    const outline = vertices.flatMap(({ position }, i) =>
      along(position, vertices[(i + 1) % 3].position, weights[i], weights[(i + 1) % 3]),
    );
    if (outline.length === 3) return [{ triangle, corners: weights, area }];
    const centre = weighted(weights, MIDDLE);
    return outline.map((corner, i) => ({
      triangle,
      corners: [centre, corner, outline[(i + 1) % outline.length]],
      area: area / outline.length,
    }));
  }

  const leaves = roots.map((elements) => elements.flatMap(leavesOf));
  return leaves.map((elements) => elements.flatMap(tile));
}
