import { type Bounds, centreOf, EMPTY_BOUNDS, isEmpty, union } from './bounds.ts';
import { boxMapped } from './box-mapping.ts';
import { type Quadric, traceable } from './exact.ts';
import type { Field } from './field.ts';
import { isosurface } from './isosurface.ts';
import type { Mesh } from './mesh.ts';
import { add, dot, map, mix, scale, sub, type Vec3, vec3At } from './vec3.ts';

/** Along each axis. */
const CELLS = 48;
const SEARCH_CELLS = 16;
const MOST_SEARCHES = 12;

/** The coefficients are of x², y², z², xy, yz, zx, x, y, z and 1. */
export function quadric(coefficients: readonly number[], bounds: Bounds, capped: boolean): Mesh {
  // The tracers' products of coefficients must fit single precision, whatever factor the equation was written with.
  const unit = 2 ** Math.round(Math.log2(Math.max(...coefficients.slice(0, 9).map(Math.abs))));
  const terms = coefficients.map((term) => term / unit);
  const form = { squares: vec3At(terms, 0), mixed: vec3At(terms, 1), linear: vec3At(terms, 2), constant: terms[9] };
  const occupied = shrink(form, bounds);
  if (isEmpty(occupied)) return { positions: new Float32Array(), indices: new Uint32Array() };
  const field = fieldOf(form);
  const mesh = boxMapped(isosurface(field, occupied, CELLS, capped), field, bounds);
  return traceable(mesh, { kind: 'quadric', quadric: form, bounds, capped }, occupied);
}

function fieldOf({ squares: [a, b, c], mixed: [d, e, f], linear: [g, h, i], constant }: Quadric): Field {
  return {
    value: (p) =>
      p[0] * (a * p[0] + d * p[1] + g) + p[1] * (b * p[1] + e * p[2] + h) + p[2] * (c * p[2] + f * p[0] + i) + constant,
    gradient: ([x, y, z]) => [
      2 * a * x + d * y + f * z + g,
      2 * b * y + d * x + e * z + h,
      2 * c * z + e * y + f * x + i,
    ],
  };
}

/** A box that still holds the whole solid, so that generous bounds do not coarsen the mesh or shrink the picture. */
function shrink(form: Quadric, bounds: Bounds): Bounds {
  let box = bounds;
  for (let search = 0; search < MOST_SEARCHES; search++) {
    const size = sub(box.max, box.min);
    box = occupiedCells(form, box);
    if (isEmpty(box) || sub(box.max, box.min).every((side, axis) => side > 0.9 * size[axis])) break;
  }
  return box;
}

function occupiedCells(form: Quadric, { min, max }: Bounds): Bounds {
  const field = fieldOf(form);
  const half = scale(sub(max, min), 0.5 / SEARCH_CELLS);
  const [x, y, z] = half;
  // The most that the terms of second degree can take away within a cell.
  const bend =
    dot(
      map(form.squares, (term) => Math.max(-term, 0)),
      [x * x, y * y, z * z],
    ) + dot(map(form.mixed, Math.abs), [x * y, y * z, z * x]);
  const ticks = Array.from({ length: SEARCH_CELLS + 1 }, (_, i) => mix(min, max, i / SEARCH_CELLS));
  const nodeAt = (steps: Vec3): Vec3 => map([0, 1, 2], (axis) => ticks[steps[axis]][axis]);
  let occupied = EMPTY_BOUNDS;
  for (let index = 0; index < SEARCH_CELLS ** 3; index++) {
    const steps = map([0, 1, 2], (axis) => Math.floor(index / SEARCH_CELLS ** axis) % SEARCH_CELLS);
    const cell = { min: nodeAt(steps), max: nodeAt(add(steps, [1, 1, 1])) };
    const centre = centreOf(cell);
    if (field.value(centre) <= dot(map(field.gradient(centre), Math.abs), half) + bend)
      occupied = union(occupied, cell);
  }
  return occupied;
}
