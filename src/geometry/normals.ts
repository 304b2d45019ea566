// A "corner" is one place in a mesh's indices: a vertex as one triangle sees it.

import { packNormal } from './octahedral.ts';
import { weld } from './weld.ts';

const CREASE_COSINE = Math.cos((40 * Math.PI) / 180);
/** How many of the other faces on an edge a face is compared with. A sound surface has one. */
const MAX_EDGE_FACES = 8;

const nextCorner = (corner: number): number => (corner % 3 === 2 ? corner - 2 : corner + 1);
const previousCorner = (corner: number): number => (corner % 3 === 0 ? corner + 2 : corner - 1);

/**
 * A packed normal for each corner: the mean, weighted by angle, of the faces about its position
 * that it reaches without crossing a crease. Faces without area count for nothing.
 */
export function smoothNormals(positions: Float32Array, indices: Uint32Array): Uint32Array {
  const welded = weld(positions);
  const points = new Uint32Array(indices.length);
  for (let corner = 0; corner < points.length; corner++) points[corner] = welded[indices[corner]];
  const { normals, angles } = measureFaces(positions, indices);
  const { starts, corners, widest } = gatherFans(points, welded.length);

  const packed = new Uint32Array(indices.length);
  const fan = new Fan(points, normals, angles, welded.length, widest);
  for (let point = 0; point < welded.length; point++) {
    fan.group(corners, starts[point], starts[point + 1]);
    fan.writeNormals(packed);
  }
  return packed;
}

function measureFaces(p: Float32Array, indices: Uint32Array): { normals: Float32Array; angles: Float32Array } {
  const normals = new Float32Array(indices.length);
  const angles = new Float32Array(indices.length);
  for (let at = 0; at < indices.length; at += 3) {
    const a = 3 * indices[at];
    const b = 3 * indices[at + 1];
    const c = 3 * indices[at + 2];
    const ux = p[b] - p[a];
    const uy = p[b + 1] - p[a + 1];
    const uz = p[b + 2] - p[a + 2];
    const vx = p[c] - p[a];
    const vy = p[c + 1] - p[a + 1];
    const vz = p[c + 2] - p[a + 2];
    const x = uy * vz - uz * vy;
    const y = uz * vx - ux * vz;
    const z = ux * vy - uy * vx;
    const size = Math.sqrt(x * x + y * y + z * z);
    if (size === 0) continue;
    normals[at] = x / size;
    normals[at + 1] = y / size;
    normals[at + 2] = z / size;
    const along = ux * vx + uy * vy + uz * vz;
    const atA = Math.PI / 2 - Math.atan(along / size);
    const atB = Math.PI / 2 - Math.atan((ux * ux + uy * uy + uz * uz - along) / size);
    angles[at] = atA;
    angles[at + 1] = atB;
    angles[at + 2] = Math.max(Math.PI - atA - atB, 0);
  }
  return { normals, angles };
}

/** Sorts the corners by point: those of point i lie from starts[i] to starts[i + 1]. */
function gatherFans(points: Uint32Array, count: number): { starts: Uint32Array; corners: Uint32Array; widest: number } {
  const starts = new Uint32Array(count + 1);
  let widest = 0;
  for (let corner = 0; corner < points.length; corner++) widest = Math.max(widest, ++starts[points[corner]]);
  for (let point = 1; point <= count; point++) starts[point] += starts[point - 1];
  const corners = new Uint32Array(points.length);
  for (let corner = points.length - 1; corner >= 0; corner--) corners[--starts[points[corner]]] = corner;
  return { starts, corners, widest };
}

/** The corners about one point, in smooth groups. The time is linear in their number. */
class Fan {
  private size = 0;
  private readonly corners: Uint32Array;
  /** A union-find forest over the fan's members. */
  private readonly parents: Uint32Array;
  private readonly sums: Float64Array;
  /** Member m has the edges 2m and 2m + 1. Those that end at the same far point form a list. */
  private readonly lastEdgeTo: Int32Array;
  private readonly earlierEdge: Int32Array;
  private readonly farPoints: Uint32Array;

  constructor(
    private readonly points: Uint32Array,
    private readonly normals: Float32Array,
    private readonly angles: Float32Array,
    pointCount: number,
    widest: number,
  ) {
    this.corners = new Uint32Array(widest);
    this.parents = new Uint32Array(widest);
    this.sums = new Float64Array(3 * widest);
    this.lastEdgeTo = new Int32Array(pointCount).fill(-1);
    this.earlierEdge = new Int32Array(2 * widest);
    this.farPoints = new Uint32Array(2 * widest);
  }

  group(corners: Uint32Array, start: number, end: number): void {
    this.size = end - start;
    for (let member = 0; member < this.size; member++) {
      const corner = corners[start + member];
      this.corners[member] = corner;
      this.parents[member] = member;
      this.addEdge(2 * member, this.points[nextCorner(corner)]);
      this.addEdge(2 * member + 1, this.points[previousCorner(corner)]);
    }
    for (let edge = 0; edge < 2 * this.size; edge++) this.lastEdgeTo[this.farPoints[edge]] = -1;
  }

  writeNormals(packed: Uint32Array): void {
    const { corners, sums, normals } = this;
    for (let i = 0; i < 3 * this.size; i++) sums[i] = 0;
    for (let member = 0; member < this.size; member++) {
      const sum = 3 * this.rootOf(member);
      const face = this.faceOf(member);
      for (let axis = 0; axis < 3; axis++) sums[sum + axis] += normals[face + axis] * this.angles[corners[member]];
    }
    // A root is the first of its group, so it is written before the others copy it.
    for (let member = 0; member < this.size; member++) {
      const root = this.rootOf(member);
      packed[corners[member]] =
        root === member ? packNormal(sums[3 * root], sums[3 * root + 1], sums[3 * root + 2]) : packed[corners[root]];
    }
  }

  private addEdge(edge: number, farPoint: number): void {
    let other = this.lastEdgeTo[farPoint];
    this.farPoints[edge] = farPoint;
    this.earlierEdge[edge] = other;
    this.lastEdgeTo[farPoint] = edge;
    for (let tried = 0; other >= 0 && tried < MAX_EDGE_FACES; tried++, other = this.earlierEdge[other]) {
      this.joinIfSmooth(edge >> 1, other >> 1);
    }
  }

  private joinIfSmooth(first: number, second: number): void {
    const n = this.normals;
    const a = this.faceOf(first);
    const b = this.faceOf(second);
    if (n[a] * n[b] + n[a + 1] * n[b + 1] + n[a + 2] * n[b + 2] < CREASE_COSINE - 1e-6) return;
    const firstRoot = this.rootOf(first);
    const secondRoot = this.rootOf(second);
    this.parents[Math.max(firstRoot, secondRoot)] = Math.min(firstRoot, secondRoot);
  }

  private faceOf(member: number): number {
    return this.corners[member] - (this.corners[member] % 3);
  }

  private rootOf(member: number): number {
    const { parents } = this;
    let at = member;
    while (parents[at] !== at) {
      parents[at] = parents[parents[at]];
      at = parents[at];
    }
    return at;
  }
}
