import type { Primitive, Skin } from '@gltf-transform/core';
import { mat4d } from 'wgpu-matrix';
import { InputError, type Place } from '../../errors.ts';
import { type Matrix, transformPoint, transformVector } from '../../geometry/matrix.ts';
import { transformArea } from '../../geometry/transform.ts';
import { normalize, vec3At } from '../../geometry/vec3.ts';
import { attributeReader, floatsOf } from './accessors.ts';
import type { Worlds } from './nodes.ts';
import type { Vertices } from './vertices.ts';

/** For each joint, the transform from the pose in which the mesh was bound to the present one, within `space`. */
export function jointMatrices(skin: Skin, worlds: Worlds, space: Matrix): Matrix[] {
  const accessor = skin.getInverseBindMatrices();
  const unbind = accessor ? floatsOf(accessor) : new Float32Array();
  const toSpace = mat4d.inverse(space);
  return skin.listJoints().map((joint, i) => {
    const posed = mat4d.multiply(toSpace, worlds.get(joint) as Matrix);
    return 16 * i + 16 <= unbind.length ? mat4d.multiply(posed, unbind.subarray(16 * i, 16 * i + 16)) : posed;
  });
}

/** Moves each vertex by its blend of the joints, in place. */
export function applySkin(vertices: Vertices, primitive: Primitive, joints: readonly Matrix[], place: Place): void {
  const { positions, normals, tangents } = vertices;
  const count = positions.length / 3;
  const sets = influenceSets(primitive, count, place);
  const blend = new Float64Array(16);
  for (let vertex = 0; vertex < count; vertex++) {
    blend.fill(0);
    let total = 0;
    for (const { indices, weights } of sets) {
      for (let at = 4 * vertex; at < 4 * vertex + 4; at++) {
        if (weights[at] === 0) continue;
        const joint = joints[indices[at]];
        if (!joint) {
          throw new InputError(`vertex ${vertex} uses joint ${indices[at]}, but its skin has ${joints.length}`, place);
        }
        for (let i = 0; i < 16; i++) blend[i] += weights[at] * joint[i];
        total += weights[at];
      }
    }
    if (total === 0) continue;
    // Weights that were rounded to bytes do not quite add up to 1.
    for (let i = 0; i < 16; i++) blend[i] /= total;
    positions.set(transformPoint(blend, vec3At(positions, vertex)), 3 * vertex);
    normals?.set(normalize(transformArea(blend, vec3At(normals, vertex))), 3 * vertex);
    tangents?.set(normalize(transformVector(blend, vec3At(tangents.subarray(4 * vertex), 0))), 4 * vertex);
  }
}

/** Four joints of each vertex. */
interface Influences {
  readonly indices: Float32Array;
  readonly weights: Float32Array;
}

function influenceSets(primitive: Primitive, count: number, place: Place): Influences[] {
  const read = attributeReader(primitive, count, place);
  const sets: Influences[] = [];
  for (;;) {
    const [indices, weights] = [read(`JOINTS_${sets.length}`, 4), read(`WEIGHTS_${sets.length}`, 4)];
    if (!indices || !weights) return sets;
    sets.push({ indices, weights });
  }
}
