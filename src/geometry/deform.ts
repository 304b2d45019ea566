// Morph targets and skins. Both change vertices in place.

import { type Matrix, transformPoint, transformVector } from './matrix.ts';
import { transformArea } from './transform.ts';
import { cross, normalize, sub, vec3At } from './vec3.ts';

/** What a pose changes, laid out as in a mesh. */
export interface Movable {
  readonly positions: Float32Array;
  readonly normals?: Float32Array;
  readonly tangents?: Float32Array;
}

/** Four joints of each vertex. */
export interface Influences {
  readonly indices: Float32Array;
  readonly weights: Float32Array;
}

export interface Deformer {
  /** Steps of three numbers a vertex. */
  readonly targets: readonly Partial<Movable>[];
  readonly influences: readonly Influences[];
  /** Where vertices have been split, the number that each has in the targets and influences. */
  readonly sources?: Uint32Array;
}

export interface Pose {
  /** One for each morph target. */
  readonly weights: readonly number[];
  /** For each joint, the transform from the pose in which the mesh was bound. */
  readonly joints?: readonly Matrix[];
}

export function deform({ positions, normals, tangents }: Movable, deformer: Deformer, { weights, joints }: Pose): void {
  for (const [i, target] of deformer.targets.entries()) {
    if (!weights[i]) continue;
    displace(positions, 3, target.positions, weights[i], deformer);
    displace(normals, 3, target.normals, weights[i], deformer);
    displace(tangents, 4, target.tangents, weights[i], deformer);
  }
  if (!joints) return;
  forEachBlend(positions.length / 3, deformer, joints, (vertex, blend) => {
    positions.set(transformPoint(blend, vec3At(positions, vertex)), 3 * vertex);
    normals?.set(normalize(transformArea(blend, vec3At(normals, vertex))), 3 * vertex);
    if (tangents) turnTangent(tangents, vertex, blend);
  });
}

export function turnTangent(tangents: Float32Array, vertex: number, matrix: Matrix): void {
  const at = 4 * vertex;
  tangents.set(normalize(transformVector(matrix, [tangents[at], tangents[at + 1], tangents[at + 2]])), at);
}

function displace(
  values: Float32Array | undefined,
  width: number,
  steps: Float32Array | undefined,
  weight: number,
  { sources }: Deformer,
): void {
  if (!values || !steps) return;
  for (let vertex = 0; width * vertex < values.length; vertex++) {
    const step = 3 * (sources ? sources[vertex] : vertex);
    for (let axis = 0; axis < 3; axis++) values[width * vertex + axis] += weight * steps[step + axis];
  }
}

/** Visits each vertex that a joint holds, with its blend of the joints. The matrix is used again for the next. */
export function forEachBlend(
  count: number,
  { influences, sources }: Deformer,
  joints: readonly Matrix[],
  visit: (vertex: number, blend: Matrix) => void,
): void {
  const blend = new Float64Array(16);
  for (let vertex = 0; vertex < count; vertex++) {
    const first = 4 * (sources ? sources[vertex] : vertex);
    blend.fill(0);
    let total = 0;
    for (const { indices, weights } of influences) {
      for (let at = first; at < first + 4; at++) {
        if (weights[at] === 0) continue;
        const joint = joints[indices[at]];
        for (let i = 0; i < 16; i++) blend[i] += weights[at] * joint[i];
        total += weights[at];
      }
    }
    if (total === 0) continue;
    // Weights that were rounded to bytes do not quite add up to 1.
    for (let i = 0; i < 16; i++) blend[i] /= total;
    visit(vertex, blend);
  }
}

/** For triangles that share no vertices. */
export function flatNormals(positions: Float32Array | Float64Array, indices: Uint32Array): Float32Array {
  const normals = new Float32Array(positions.length);
  for (let first = 0; first < indices.length; first += 3) {
    const [a, b, c] = [0, 1, 2].map((k) => vec3At(positions, indices[first + k]));
    const normal = normalize(cross(sub(b, a), sub(c, a)));
    for (let k = 0; k < 3; k++) normals.set(normal, 3 * indices[first + k]);
  }
  return normals;
}
