import type { Mesh } from '../geometry/mesh.ts';
import { objectSchema, type SceneObject } from '../scene/schema/objects.ts';
import { checkObject, parseWith } from '../scene/validate.ts';

type MeshObject = Extract<SceneObject, { shape: 'mesh' }>;

export const LISTS = ['positions', 'indices', 'normals', 'uvs', 'colors', 'lines', 'points'] as const;

/** Meshes by the identity of their lists: one level of keys for each list. */
interface Known {
  readonly next: WeakMap<object, Known>;
  mesh?: Mesh;
}

const known: Known = { next: new WeakMap() };
const ABSENT = {};

/** Objects that have the same lists get the same mesh, and the lists are checked once. */
export function inlineMesh(object: MeshObject, at: string): Mesh {
  let entry = known;
  for (const name of LISTS) {
    // What is no list gets a fresh key, and fails the check.
    const key: object = object[name] === undefined ? ABSENT : Object(object[name]);
    const next = entry.next.get(key) ?? { next: new WeakMap() };
    entry.next.set(key, next);
    entry = next;
  }
  entry.mesh ??= convert(object, at);
  return entry.mesh;
}

function convert(object: MeshObject, at: string): Mesh {
  parseWith(objectSchema, object, at);
  checkObject(object, at);
  const { positions, indices, normals, uvs, colors, lines, points } = object;
  const count = positions.length / 3;
  return {
    positions: positions instanceof Float32Array ? positions : new Float64Array(positions),
    indices: indices ? new Uint32Array(indices) : new Uint32Array(lines || points ? 0 : count).map((_, i) => i),
    normals: normals && new Float32Array(normals),
    uvs: uvs && new Float32Array(uvs),
    colors: colors && withAlpha(colors, count),
    lines: lines && new Uint32Array(lines),
    points: points && new Uint32Array(points),
  };
}

function withAlpha(colors: ArrayLike<number>, count: number): Float32Array {
  if (colors.length === 4 * count) return new Float32Array(colors);
  return new Float32Array(4 * count).map((_, i) => (i % 4 === 3 ? 1 : colors[i - (i >> 2)]));
}
