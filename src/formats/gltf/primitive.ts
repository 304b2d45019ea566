import type { Primitive } from '@gltf-transform/core';
import { InputError, type Place } from '../../errors.ts';
import { deform, flatNormals, type Pose } from '../../geometry/deform.ts';
import type { Mesh } from '../../geometry/mesh.ts';
import { pickVertices } from '../pick-vertices.ts';
import type { Unposed } from './body.ts';
import type { GltfMaterial } from './materials.ts';
import { readTargets } from './morph.ts';
import { readInfluences } from './skin.ts';
import { readVertices } from './vertices.ts';

export interface ReadPrimitive {
  readonly mesh: Mesh;
  /** Absent if nothing can deform it. */
  readonly unposed?: Unposed;
}

const CORNERS = { points: 1, lines: 2, triangles: 3 } as const;
type Kind = keyof typeof CORNERS;

interface Mode {
  readonly kind: Kind;
  /** How many elements a list of `n` vertices makes. */
  count(n: number): number;
  /** Where in that list corner `k` of element `i` is. */
  corner(i: number, k: number, n: number): number;
}

/** By glTF's number: points; lines, a loop and a strip of them; triangles, a strip and a fan of them. */
const MODES: readonly Mode[] = [
  { kind: 'points', count: (n) => n, corner: (i) => i },
  { kind: 'lines', count: (n) => Math.floor(n / 2), corner: (i, k) => 2 * i + k },
  { kind: 'lines', count: (n) => (n > 1 ? n : 0), corner: (i, k, n) => (i + k) % n },
  { kind: 'lines', count: (n) => n - 1, corner: (i, k) => i + k },
  { kind: 'triangles', count: (n) => Math.floor(n / 3), corner: (i, k) => 3 * i + k },
  { kind: 'triangles', count: (n) => n - 2, corner: (i, k) => i + (i % 2 && k ? 3 - k : k) },
  { kind: 'triangles', count: (n) => n - 2, corner: (i, k) => (k < 2 ? i + k + 1 : 0) },
];

function listLength(primitive: Primitive): number {
  const positions = primitive.getAttribute('POSITION');
  return positions ? (primitive.getIndices() ?? positions).getCount() : 0;
}

export function elementCounts(primitive: Primitive): Record<Kind, number> {
  const { kind, count } = MODES[primitive.getMode()];
  return { points: 0, lines: 0, triangles: 0, [kind]: Math.max(count(listLength(primitive)), 0) };
}

/** Gives nothing for a primitive that draws nothing. */
export function readPrimitive(
  primitive: Primitive,
  material: GltfMaterial,
  pose: Pose,
  place: Place,
): ReadPrimitive | undefined {
  const { kind } = MODES[primitive.getMode()];
  if (elementCounts(primitive)[kind] === 0) return undefined;
  const vertices = readVertices(primitive, material, place);
  const count = vertices.positions.length / 3;
  const targets = readTargets(primitive, count, place);
  const influences = pose.joints ? readInfluences(primitive, count, pose.joints.length, place) : [];
  const written = targets.length + influences.length > 0 ? structuredClone(vertices) : undefined;
  deform(vertices, { targets, influences }, pose);
  const corners = readCorners(primitive, vertices.positions, place);
  const mesh: Mesh = {
    ...vertices,
    ...(kind === 'triangles' ? { indices: corners } : { indices: new Uint32Array(), [kind]: corners }),
  };
  return {
    mesh: mesh.normals || kind !== 'triangles' ? mesh : flatShaded(mesh),
    unposed: written && { vertices: written, indices: mesh.indices, targets, influences },
  };
}

function readCorners(primitive: Primitive, positions: Float32Array, place: Place): Uint32Array {
  const { kind, count, corner } = MODES[primitive.getMode()];
  const [listed, length, width] = [primitive.getIndices()?.getArray(), listLength(primitive), CORNERS[kind]];
  const vertexCount = positions.length / 3;
  return new Uint32Array(width * count(length)).map((_, i) => {
    const at = corner(Math.floor(i / width), i % width, length);
    const vertex = listed ? listed[at] : at;
    if (!(Number.isInteger(vertex) && vertex >= 0 && vertex < vertexCount)) {
      throw new InputError(`index ${at} is ${vertex}, but there are ${vertexCount} vertices, numbered from 0`, place);
    }
    if (!Number.isFinite(positions[3 * vertex] + positions[3 * vertex + 1] + positions[3 * vertex + 2])) {
      throw new InputError(`the position of vertex ${vertex} is not a finite number`, place);
    }
    return vertex;
  });
}

function flatShaded(source: Mesh): Mesh {
  const vertices = pickVertices(source, source.indices);
  const indices = source.indices.map((_, i) => i);
  return { ...vertices, normals: flatNormals(vertices.positions, indices), indices };
}
