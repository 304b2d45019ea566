import type { Mesh } from '../../geometry/mesh.ts';
import { List } from '../list.ts';

export const ABSENT = -1;
/** A corner is the index of its position, of its texture coordinate, and of its normal. */
export const CORNER_SIZE = 3;

/** The lists that all of a file's faces index. */
export class Attributes {
  readonly positions = new List(Float64Array);
  readonly uvs = new List(Float32Array);
  readonly normals = new List(Float32Array);
}

/** A corner without a normal holds its smoothing group there instead, as a number below ABSENT. */
export const smoothingKey = (group: number): number => ABSENT - group;

/** Makes a mesh of each list of corners. Corners that agree in everything share a vertex. */
export function buildMeshes(attributes: Attributes, cornerLists: readonly List<Int32Array>[]): Mesh[] {
  const latest = new Int32Array(attributes.positions.length / 3).fill(ABSENT);
  return cornerLists.map((corners) => {
    const { vertices, indices } = shareVertices(corners, latest);
    const count = vertices.length / CORNER_SIZE;
    const positions = new Float64Array(3 * count);
    const uvs = new Float32Array(2 * count);
    const normals = new Float32Array(3 * count);
    gather(attributes.positions.items, vertices, 0, positions);
    const hasUvs = gather(attributes.uvs.items, vertices, 1, uvs);
    const hasNormals = gather(attributes.normals.items, vertices, 2, normals);
    const hasGroups = smoothGroups(vertices, indices, positions, normals);
    return { positions, indices, ...(hasUvs && { uvs }), ...((hasNormals || hasGroups) && { normals }) };
  });
}

/** Bounds the search at a position where very many different corners meet; the rest get vertices of their own. */
const MAX_SEARCH = 32;

/** The vertices at one position form a chain from `latest`, which is left as it was found. */
function shareVertices(
  { items, length }: List<Int32Array>,
  latest: Int32Array,
): { vertices: Int32Array; indices: Uint32Array } {
  const vertices = new List(Int32Array);
  const earlier = new List(Int32Array);
  const indices = new Uint32Array(length / CORNER_SIZE);
  const find = (at: number): number => {
    let vertex = latest[items[at]];
    for (let tried = 0; vertex !== ABSENT && tried < MAX_SEARCH; tried++, vertex = earlier.items[vertex]) {
      const known = CORNER_SIZE * vertex;
      if (vertices.items[known + 1] === items[at + 1] && vertices.items[known + 2] === items[at + 2]) return vertex;
    }
    earlier.push(latest[items[at]]);
    for (let slot = 0; slot < CORNER_SIZE; slot++) vertices.push(items[at + slot]);
    latest[items[at]] = earlier.length - 1;
    return earlier.length - 1;
  };
  for (let corner = 0; corner < indices.length; corner++) indices[corner] = find(CORNER_SIZE * corner);
  for (let at = 0; at < vertices.length; at += CORNER_SIZE) latest[vertices.items[at]] = ABSENT;
  return { vertices: vertices.toArray(), indices };
}

/** Copies one attribute to the vertices, and tells whether any has it. */
function gather(
  source: ArrayLike<number>,
  vertices: Int32Array,
  slot: number,
  target: Float32Array | Float64Array,
): boolean {
  const size = (CORNER_SIZE * target.length) / vertices.length;
  let found = false;
  for (let at = slot, to = 0; at < vertices.length; at += CORNER_SIZE, to += size) {
    if (vertices[at] < 0) continue;
    found = true;
    for (let i = 0; i < size; i++) target[to + i] = source[size * vertices[at] + i];
  }
  return found;
}

/** Gives a vertex in a smoothing group the normal of that group's faces about its position, weighted by area. */
function smoothGroups(vertices: Int32Array, indices: Uint32Array, p: Float64Array, normals: Float32Array): boolean {
  const leaders = groupLeaders(vertices);
  if (!leaders) return false;
  const sums = new Float64Array(normals.length);
  for (let at = 0; at < indices.length; at += 3) {
    const [a, b, c] = [3 * indices[at], 3 * indices[at + 1], 3 * indices[at + 2]];
    for (let axis = 0; axis < 3; axis++) {
      const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
      const area = (p[b + u] - p[a + u]) * (p[c + v] - p[a + v]) - (p[b + v] - p[a + v]) * (p[c + u] - p[a + u]);
      for (let corner = at; corner < at + 3; corner++) {
        if (leaders[indices[corner]] !== ABSENT) sums[3 * leaders[indices[corner]] + axis] += area;
      }
    }
  }
  leaders.forEach((leader, vertex) => {
    if (leader === ABSENT) return;
    const size = Math.hypot(sums[3 * leader], sums[3 * leader + 1], sums[3 * leader + 2]) || 1;
    for (let axis = 0; axis < 3; axis++) normals[3 * vertex + axis] = sums[3 * leader + axis] / size;
  });
  return true;
}

/** For each vertex, the first with its position and group, so that texture seams stay smooth. */
function groupLeaders(vertices: Int32Array): Int32Array | undefined {
  const groups = new Map<number, Map<number, number>>();
  const leaders = new Int32Array(vertices.length / CORNER_SIZE).fill(ABSENT);
  for (let vertex = 0, at = 0; vertex < leaders.length; vertex++, at += CORNER_SIZE) {
    if (vertices[at + 2] >= ABSENT) continue;
    const firsts = groups.get(vertices[at + 2]) ?? new Map<number, number>();
    groups.set(vertices[at + 2], firsts);
    leaders[vertex] = firsts.get(vertices[at]) ?? vertex;
    firsts.set(vertices[at], leaders[vertex]);
  }
  return groups.size > 0 ? leaders : undefined;
}
