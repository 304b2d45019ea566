import earcut from 'earcut';
import { isTangled } from '../geometry/tangles.ts';
import { areaAlong } from '../geometry/triangles.ts';

const TRIANGLE = [0, 1, 2];
const QUAD = [0, 1, 2, 0, 2, 3];

/** As `triangulate`, for a face whose `count` corners index `positions`. The common faces allocate nothing. */
export function triangulateFace(
  positions: ArrayLike<number>,
  corners: ArrayLike<number>,
  first: number,
  count: number,
  stride = 1,
): readonly number[] {
  if (count === 3) return TRIANGLE;
  if (count === 4) {
    const [a, b] = [3 * corners[first], 3 * corners[first + stride]];
    const [c, d] = [3 * corners[first + 2 * stride], 3 * corners[first + 3 * stride]];
    let agreement = 0;
    for (let axis = 0; axis < 3; axis++) {
      agreement += areaAlong(axis, positions, a, b, c) * areaAlong(axis, positions, a, c, d);
    }
    if (agreement > 0) return QUAD;
  }
  const points: number[] = [];
  for (let corner = 0; corner < count; corner++) {
    const at = 3 * corners[first + stride * corner];
    points.push(positions[at], positions[at + 1], positions[at + 2]);
  }
  return triangulate(points);
}

/**
 * Cuts a polygon of n corners (three numbers each) into n - 2 triangles that keep its winding.
 * The result indexes the corners. A tangled one has no right answer, and becomes a fan.
 */
export function triangulate(points: readonly number[]): number[] {
  const count = points.length / 3;
  const flat = project(points);
  const turn = (a: number, b: number, c: number): number =>
    (flat[2 * b] - flat[2 * a]) * (flat[2 * c + 1] - flat[2 * a + 1]) -
    (flat[2 * b + 1] - flat[2 * a + 1]) * (flat[2 * c] - flat[2 * a]);

  const fan: number[] = [];
  let isFolded = false;
  for (let i = 2; i < count; i++) {
    fan.push(0, i - 1, i);
    isFolded ||= !(turn(0, i - 1, i) >= 0);
  }
  if (!isFolded || !flat.every(Number.isFinite) || isTangled(flat)) return fan;

  const triangles = earcut(flat);
  for (let at = 0; at < triangles.length; at += 3) {
    const [a, b, c] = triangles.slice(at, at + 3);
    if (turn(a, b, c) < 0) triangles.splice(at, 2, b, a);
  }
  // Earcut skips corners that lie in a line. Empty triangles keep the count that other programs report.
  while (triangles.length < 3 * (count - 2)) triangles.push(0, 0, 0);
  return triangles;
}

/** Onto the axis plane that shows most of the polygon, where it runs counter-clockwise. */
function project(points: readonly number[]): number[] {
  const offset = (at: number, axis: number): number => points[at + (axis % 3)] - points[axis % 3];
  const areas = [0, 0, 0];
  for (let at = 6; at < points.length; at += 3) {
    for (let axis = 0; axis < 3; axis++) {
      areas[axis] += offset(at - 3, axis + 1) * offset(at, axis + 2) - offset(at - 3, axis + 2) * offset(at, axis + 1);
    }
  }
  const sizes = areas.map(Math.abs);
  const axis = sizes.indexOf(Math.max(...sizes));
  const flat: number[] = [];
  for (let at = 0; at < points.length; at += 3)
    flat.push(offset(at, axis + 1), Math.sign(areas[axis]) * offset(at, axis + 2));
  return flat;
}
