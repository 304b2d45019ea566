// The first division of a scene into patches: large triangles are halved, and small ones share a patch.

import { centreOf, EMPTY_BOUNDS, isEmpty, union } from '../geometry/bounds.ts';
import { add, distance, largest, map, type Vec3 } from '../geometry/vec3.ts';
import { diagonalOf } from '../prepare/framing.ts';
import { flatNormalOf } from '../prepare/measure.ts';
import type { Frame } from '../prepare/prepared.ts';
import { type Element, type Elements, middleOf } from './elements.ts';

/** As shares of a patch's area: what is smaller than the first shares a patch, and a sliver is not cut below the second. */
const SMALL = 1 / 4;
const SMALLEST = 1 / 64;
const SHRINKING = 0.8;
const MOST_ROUNDS = 400;

export interface Division {
  readonly alone: readonly Element[];
  /** The small elements that lie in one cell and face one way. */
  readonly groups: readonly Element[][];
  /** The side of a cell. */
  readonly cell: number;
}

/** Makes at least about `wanted` patches, and up to twice as many. */
export function divide(frame: Frame, elements: Elements, wanted: number): Division {
  const gradeOf = grading(frame);
  let leaves = elements.roots.flat();
  let area = elements.size ** 2;
  for (let round = 0; round < MOST_ROUNDS; round++, area *= SHRINKING) {
    const finer: Element[] = [];
    let count = 0;
    const keep = (element: Element): void => {
      const extent = element.longest ** 2 / 4;
      if (extent > area && element.area > SMALLEST * area && extent > area * gradeOf(element)) {
        for (const half of elements.halve(element)) keep(half);
        return;
      }
      finer.push(element);
      count += element.area < SMALL * area ? element.area / area : 1;
    };
    for (const element of leaves) keep(element);
    leaves = finer;
    if (count >= wanted || leaves.length === 0) break;
  }

  const cell = Math.sqrt(2 * area);
  const groups = new Map<string, Element[]>();
  for (const element of leaves.filter((leaf) => leaf.area < SMALL * area)) {
    const key = `${cellKey(element.instance, cellOf(element, cell))} ${facingOf(element)}`;
    const group = groups.get(key) ?? [];
    group.push(element);
    groups.set(key, group);
  }
  return { alone: leaves.filter((leaf) => leaf.area >= SMALL * area), groups: [...groups.values()], cell };
}

export const cellOf = (element: Element, cell: number): Vec3 => map(middleOf(element), (x) => Math.floor(x / cell));
export const cellKey = (instance: number, [x, y, z]: Vec3): string => `${instance} ${x} ${y} ${z}`;

/** The nearest of the six ways along the axes. */
function facingOf({ vertices: [a, b, c] }: Element): number {
  const normal = add(add(a.normal, b.normal), c.normal);
  const sizes = map(normal, Math.abs);
  const axis = sizes.indexOf(largest(sizes));
  return 2 * axis + Number(normal[axis] < 0);
}

/** Patches grow with their distance from the things that are not flat, so that a wide floor does not take them all. */
function grading({ instances, meshes }: Frame): (element: Element) => number {
  const things = instances.filter(({ mesh }) => !flatNormalOf(meshes[mesh]));
  const core = things.map(({ bounds }) => bounds).reduce(union, EMPTY_BOUNDS);
  if (isEmpty(core)) return () => 1;
  const [centre, size] = [centreOf(core), diagonalOf(core)];
  return (element) => 1 + (Math.max(distance(middleOf(element), centre) - (size + element.longest) / 2, 0) / size) ** 2;
}
