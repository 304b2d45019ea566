import type { Primitive } from '@gltf-transform/core';
import { InputError, type Place } from '../../errors.ts';
import type { Matrix } from '../../geometry/matrix.ts';
import type { Mesh } from '../../geometry/mesh.ts';
import { cross, normalize, sub, vec3At } from '../../geometry/vec3.ts';
import { pickVertices } from '../pick-vertices.ts';
import type { GltfMaterial } from './materials.ts';
import { morph } from './morph.ts';
import { applySkin } from './skin.ts';
import { readVertices } from './vertices.ts';

export interface Pose {
  readonly weights: readonly number[];
  readonly joints?: readonly Matrix[];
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
): Mesh | undefined {
  const { kind } = MODES[primitive.getMode()];
  if (elementCounts(primitive)[kind] === 0) return undefined;
  const vertices = readVertices(primitive, material, place);
  morph(vertices, primitive, pose.weights, place);
  if (pose.joints) applySkin(vertices, primitive, pose.joints, place);
  const corners = readCorners(primitive, vertices.positions, place);
  if (kind !== 'triangles') return { ...vertices, indices: new Uint32Array(), [kind]: corners };
  const mesh = { ...vertices, indices: corners };
  return mesh.normals ? mesh : flatShaded(mesh);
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
  const normals = new Float32Array(vertices.positions.length);
  for (let first = 0; first < source.indices.length; first += 3) {
    const [a, b, c] = [0, 1, 2].map((k) => vec3At(vertices.positions, first + k));
    const normal = normalize(cross(sub(b, a), sub(c, a)));
    for (let k = 0; k < 3; k++) normals.set(normal, 3 * (first + k));
  }
  return { ...vertices, normals, indices: source.indices.map((_, i) => i) };
}
