import { randomStream } from '../geometry/random.ts';
import { add, cross, dot, map, scale, sub, type Vec3 } from '../geometry/vec3.ts';

/** A tetrahedron that holds the unit cube with room to spare. */
const FAR_CORNERS: readonly Vec3[] = [
  [1000, 1000, 1000],
  [1000, -1000, -1000],
  [-1000, 1000, -1000],
  [-1000, -1000, 1000],
];
/** Points are moved by up to this much, so that no four lie in a plane and no five on a sphere. */
const NUDGE = 1e-5;

interface Cell {
  /** In rising order. */
  readonly corners: readonly number[];
  /** From the first corner to the centre of the sphere through all four. */
  readonly toCentre: Vec3;
}

/**
 * The Delaunay tetrahedra of points within about 1 of the origin, then the triangles, edges and corners of their
 * hull, each as rising indices. Points in a plane or on a line have only the latter. By Bowyer and Watson's method.
 */
export function delaunay(points: readonly Vec3[]): number[][] {
  const random = randomStream(1);
  const places = [...points.map((point) => map(point, (x) => x + NUDGE * random())), ...FAR_CORNERS];
  const cellOf = (corners: number[]): Cell => {
    const [a, b, c] = corners.slice(1).map((corner) => sub(places[corner], places[corners[0]]));
    const sum = add(add(scale(cross(b, c), dot(a, a)), scale(cross(c, a), dot(b, b))), scale(cross(a, b), dot(c, c)));
    return { corners, toCentre: scale(sum, 0.5 / dot(a, cross(b, c))) };
  };

  let cells = [cellOf(FAR_CORNERS.map((_, i) => points.length + i))];
  for (const index of points.keys()) {
    const rim = new Map<string, number[]>();
    cells = cells.filter(({ corners, toCentre }) => {
      const offset = sub(places[index], places[corners[0]]);
      if (dot(offset, offset) >= 2 * dot(offset, toCentre)) return true;
      for (const face of facesOf(corners)) if (!rim.delete(face.join())) rim.set(face.join(), face);
      return false;
    });
    for (const face of rim.values()) cells.push(cellOf([...face, index].sort((a, b) => a - b)));
  }

  const real = cells.map(({ corners }) => corners.filter((corner) => corner < points.length));
  return [...new Map(real.map((corners) => [corners.join(), corners])).values()].sort((a, b) => b.length - a.length);
}

const facesOf = (corners: readonly number[]): number[][] => corners.map((_, i) => corners.toSpliced(i, 1));
