import type { Mesh } from '../../geometry/mesh.ts';
import { areaAlong } from '../../geometry/triangles.ts';
import { normalize, type Vec3 } from '../../geometry/vec3.ts';
import { checkCount } from '../limits.ts';
import { List } from '../list.ts';
import type { Scanner } from '../scanner.ts';
import { triangulate } from '../triangulate.ts';
import { readNumber, readVec3 } from './fields.ts';

/** Gathers one material's polygons into a mesh. */
export class Polygons {
  private readonly positions = new List(Float64Array);
  private readonly normals = new List(Float32Array);
  private readonly indices = new List(Uint32Array);

  /** Reads the fields of `p`, or with normals of `pp`, and tells how many triangles they make. */
  read(scanner: Scanner, hasNormals: boolean): number {
    const count = readNumber(scanner);
    if (!Number.isInteger(count) || count < 3) scanner.fail(`a polygon needs 3 or more vertices, not ${count}`);
    checkCount('corners in one face', count, scanner.place);
    const points: number[] = [];
    const normals: Vec3[] = [];
    for (let corner = 0; corner < count; corner++) {
      points.push(...readVec3(scanner));
      if (hasNormals) normals.push(readVec3(scanner));
    }
    const first = this.positions.length / 3;
    for (const corner of triangulate(points)) this.indices.push(first + corner);
    for (const value of points) this.positions.push(value);
    // Without normals of its own, a polygon would be smoothed into its neighbours.
    for (const value of (hasNormals ? normals : Array<Vec3>(count).fill(normalOf(points))).flat())
      this.normals.push(value);
    return count - 2;
  }

  toMesh(): Mesh {
    return { positions: this.positions.toArray(), normals: this.normals.toArray(), indices: this.indices.toArray() };
  }
}

/** From the whole area, which holds for a concave polygon wherever it starts. */
function normalOf(points: readonly number[]): Vec3 {
  const area: [number, number, number] = [0, 0, 0];
  for (let at = 6; at < points.length; at += 3) {
    for (let axis = 0; axis < 3; axis++) area[axis] += areaAlong(axis, points, 0, at - 3, at);
  }
  return normalize(area);
}
