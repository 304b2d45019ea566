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
  /** Four per position, up to the last that has a colour. */
  readonly colors = new List(Float32Array);
}

/** The corners of all the primitives of one kind and one material. */
export interface Batch {
  readonly kind: 'triangles' | 'lines' | 'points';
  readonly material: string;
  readonly corners: List<Int32Array>;
}

/** Makes a mesh of each batch. Corners that agree in everything share a vertex. */
export function buildMeshes(attributes: Attributes, batches: readonly Batch[]): Mesh[] {
  const latest = new Int32Array(attributes.positions.length / 3).fill(ABSENT);
  return batches.map(({ kind, corners }) => {
    const { vertices, indices } = shareVertices(corners, latest);
    const uvs = gather(attributes.uvs, 2, vertices, 1);
    const normals = gather(attributes.normals, 3, vertices, 2);
    const colors = gather(attributes.colors, 4, vertices, 0);
    return {
      positions: gather(attributes.positions, 3, vertices, 0) ?? new Float64Array(),
      ...(kind === 'triangles' ? { indices } : { indices: new Uint32Array(), [kind]: indices }),
      ...(uvs && { uvs }),
      ...(normals && { normals }),
      ...(colors && { colors }),
    };
  });
}

/** Bounds the search at a position where very many different corners meet; the rest get vertices of their own. */
export const MAX_SEARCH = 32;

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

/** Copies an attribute of `size` numbers to the vertices, if any has it. `slot` is where a corner indexes it. */
function gather<Items extends Float32Array | Float64Array>(
  source: List<Items>,
  size: number,
  vertices: Int32Array,
  slot: number,
): Items | undefined {
  const { items, length } = source;
  let target: Items | undefined;
  for (let at = slot, to = 0; length > 0 && at < vertices.length; at += CORNER_SIZE, to += size) {
    if (vertices[at] === ABSENT) continue;
    target ??= new source.Kind((size * vertices.length) / CORNER_SIZE);
    for (let i = 0; i < size; i++) target[to + i] = items[size * vertices[at] + i];
  }
  return target;
}
