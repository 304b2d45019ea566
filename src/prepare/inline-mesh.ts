import { InputError } from '../errors.ts';
import type { Mesh } from '../geometry/mesh.ts';
import { objectSchema, type SceneObject } from '../scene/schema/objects.ts';
import { parseWith } from '../scene/validate.ts';

type MeshObject = Extract<SceneObject, { shape: 'mesh' }>;

const LISTS = ['positions', 'indices', 'normals', 'uvs'] as const;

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
  const { positions, indices, normals, uvs } = object;
  const fault = (list: string, reason: string): InputError => new InputError(reason, { at: `${at}.${list}` });
  const count = positions.length / 3;
  if (!Number.isInteger(count)) throw fault('positions', 'must have three numbers per vertex');
  if (normals && normals.length !== 3 * count)
    throw fault('normals', `must have ${3 * count} numbers, three per vertex`);
  if (uvs && uvs.length !== 2 * count) throw fault('uvs', `must have ${2 * count} numbers, two per vertex`);
  if (!indices && count % 3) throw fault('positions', 'must have three vertices per triangle, as there are no indices');
  if (indices && indices.length % 3) throw fault('indices', 'must have three numbers per triangle');
  const whole = indices ? new Uint32Array(indices) : new Uint32Array(count).map((_, i) => i);
  for (let i = 0; indices && i < whole.length; i++) {
    if (whole[i] !== indices[i] || whole[i] >= count)
      throw fault(`indices[${i}]`, `must be a whole number below ${count}`);
  }
  return {
    positions: positions instanceof Float32Array ? positions : new Float64Array(positions),
    indices: whole,
    normals: normals && new Float32Array(normals),
    uvs: uvs && new Float32Array(uvs),
  };
}
