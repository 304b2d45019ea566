import earcut from 'earcut';

/**
 * Cuts a polygon of n corners (three numbers each) into n - 2 triangles that keep its winding.
 * The result indexes the corners.
 */
export function triangulate(points: readonly number[]): number[] {
  const count = points.length / 3;
  const flat = project(points);
  const turn = (a: number, b: number, c: number): number =>
    (flat[2 * b] - flat[2 * a]) * (flat[2 * c + 1] - flat[2 * a + 1]) -
    (flat[2 * b + 1] - flat[2 * a + 1]) * (flat[2 * c] - flat[2 * a]);

  const fan: number[] = [];
  for (let i = 2; i < count && turn(0, i - 1, i) >= 0; i++) fan.push(0, i - 1, i);
  if (fan.length === 3 * (count - 2)) return fan;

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
